/** Chooses among variants, wherever they were found, and says so in the response headers. */
import { ruleMethod } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import { VARIANT_LIST_NOTE } from '../../request/status-page.ts';
import type { Status } from '../../request/status.ts';
import { lookUpFile } from '../../request/subrequest.ts';
import { escapePath } from '../../text/escape.ts';
import { byOverallQuality } from './choose.ts';
import { alternates, variantList, varyingHeaders } from './headers.ts';
import { preferencesOf } from './preferences.ts';
import { type Criteria, rate, type Rating } from './rate.ts';
import { negotiationSettings } from './settings.ts';
import { type Mandate, mandateOf, SERVER_CHOOSES } from './transparency.ts';
import { isTypeMap } from './type-map.ts';
import { isNeighbour, type Variant } from './variant.ts';

interface Negotiation {
  readonly request: Request;
  readonly variants: readonly Variant[];
  /** Whether each variant has a URL of its own beside this one, by which the client could ask for it. */
  readonly isTransparent: boolean;
  readonly mandate: Mandate;
}

/** A variant in the language of `prefer-language` is taken as what the client asked for, in so many words. */
const favour = (rating: Rating): Rating => ({
  ...rating,
  type: { ...rating.type, isGuess: false },
  language: { quality: 1 },
});

function findBest({ request, variants, mandate }: Negotiation, prefersScripts: boolean): Variant | undefined {
  const { algorithm, takesList } = mandate;
  if (!algorithm) return undefined;
  const criteria: Criteria = {
    ...preferencesOf(request.headersIn),
    settings: request.settings.of(negotiationSettings),
    isLiteral: takesList,
    scriptQuality: algorithm === byOverallQuality ? 0 : prefersScripts ? 2 : 0.001,
    hasLanguages: variants.some(({ languages }) => languages.length > 0),
  };
  const ratings = variants.map((variant) => rate(variant, criteria));
  const language = request.env.get('prefer-language');
  const preferred = ratings.filter(({ variant }) => language !== undefined && variant.languages.includes(language));
  return algorithm(preferred.map(favour)) ?? algorithm(ratings);
}

function announce({ request, variants, isTransparent, mandate }: Negotiation, outcome: 'list' | 'choice'): void {
  const headers = request.errorHeadersOut;
  if ((outcome === 'list' || mandate.takesList) && variants.length > 0)
    headers.append('Alternates', alternates(variants));
  const varying = [...(isTransparent ? ['negotiate'] : []), ...varyingHeaders(variants)];
  if (varying.length > 0) headers.append('Vary', varying.join(', '));
  if (isTransparent) headers.set('TCN', outcome);
}

/** Names the chosen variant to the client, unless it is refused or would negotiate in turn. */
function locate(request: Request, variant: Variant): Variant | Status {
  const lookup = variant.lookup ?? lookUpFile(request, variant.name);
  if (lookup.errorHeadersOut.has('TCN') || (lookup.status === 200 && isTypeMap(lookup)))
    return request.fail(506, 'negotiation', `the variant ${lookup.filename} is itself negotiated`);
  if (lookup.status !== 200) return lookup.status;
  const ownVary = lookup.errorHeadersOut.get('Vary');
  if (ownVary !== undefined) {
    request.errorHeadersOut.set('Variant-Vary', ownVary);
    request.errorHeadersOut.append('Vary', ownVary);
  }
  request.errorHeadersOut.set('Content-Location', escapePath(variant.name));
  return { ...variant, lookup };
}

/** The best variant, or the status to answer with. */
export function negotiate(request: Request, variants: readonly Variant[], prefersScripts = false): Variant | Status {
  const isTransparent =
    ruleMethod(request.method) === 'GET' &&
    request.pathInfo === '' &&
    variants.every((variant) => isNeighbour(variant) && variant.body === undefined);
  const mandate = isTransparent ? mandateOf(request.headersIn) : SERVER_CHOOSES;
  const negotiation = { request, variants, isTransparent, mandate };
  const best = findBest(negotiation, prefersScripts);
  if (!best) {
    announce(negotiation, 'list');
    request.notes.set(VARIANT_LIST_NOTE, variantList(variants));
    return mandate.takesList
      ? 300
      : request.fail(406, 'negotiation', `no variant of ${request.filename} is acceptable`);
  }
  const chosen = isTransparent ? locate(request, best) : best;
  if (typeof chosen !== 'number') announce(negotiation, 'choice');
  return chosen;
}
