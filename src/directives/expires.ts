import { flag, parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { put } from '../config/growing.ts';
import { defineSettings, overlay } from '../config/settings.ts';
import { splitWords } from '../parser/words.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { mediaTypeOf } from '../request/run.ts';
import { type Bytes, leadingInteger, lowerCase } from '../text/bytes.ts';
import { formatHttpDate } from '../text/http-date.ts';

interface Lifetime {
  readonly from: 'access' | 'modification';
  readonly seconds: number;
}

interface ExpiresSettings {
  readonly isActive: boolean;
  /** By `type/subtype` or `type/*`, in lower case. */
  readonly byType: ReadonlyMap<Bytes, Lifetime>;
  /** Whether `type/*` counts. A section with any directive of this module decides it anew. */
  readonly hasWildcards: boolean;
  readonly fallback: Lifetime | undefined;
}

const settings = defineSettings<ExpiresSettings>({
  defaults: { isActive: false, byType: new Map(), hasWildcards: false, fallback: undefined },
  merge: (base, add) => ({ byType: overlay(base.byType, add.byType), hasWildcards: add.hasWildcards ?? false }),
});

const DAY = 86_400;

/** Apache reads only as many letters as tell the units apart. */
const UNITS = Object.entries({ y: 365 * DAY, mo: 30 * DAY, w: 7 * DAY, d: DAY, h: 3600, mi: 60, s: 1 });

function readSpan(count: Bytes, unit = ''): number {
  if (!/^\d/.test(count)) throw badWord(count, 'a number');
  const seconds = UNITS.find(([start]) => lowerCase(unit).startsWith(start))?.[1];
  if (!seconds) throw badWord(unit || count, 'a number of years, months, weeks, days, hours, minutes or seconds');
  return leadingInteger(count) * seconds;
}

/** Apache counts in 32 bits, so more than 68 years wrap around. */
const lifetime = (base: Bytes, seconds: number): Lifetime => ({
  from: /^m/i.test(base) ? 'modification' : 'access',
  seconds: seconds | 0,
});

function readLifetime(text: Bytes): Lifetime {
  // The short form, `A3600`, also swallows "Access plus 1 day", as no time at all.
  if (/^[AM]/.test(text)) return lifetime(text, leadingInteger(text.slice(1)));
  const [base = '', ...words] = splitWords(text);
  if (!/^[amn]/i.test(base)) throw badWord(base, 'access, now or modification');
  let seconds = 0;
  for (let at = /^p/i.test(words[0] ?? '') ? 1 : 0; at < words.length; at += 2) {
    seconds += readSpan(words[at] ?? '', words[at + 1]);
  }
  return lifetime(base, seconds);
}

function readType(text: Bytes): Bytes {
  if (!text.includes('/')) throw badWord(text, 'a type such as text/html or image/*');
  return lowerCase(text);
}

function lifetimeOf(request: Request): Lifetime | undefined {
  const { isActive, byType, hasWildcards, fallback } = request.settings.of(settings);
  if (!isActive || request.status >= 400) return undefined;
  const type = lowerCase(mediaTypeOf(request.contentType));
  return byType.get(type) ?? (hasWildcards ? byType.get(type.replace(/\/.*/s, '/*')) : undefined) ?? fallback;
}

function addExpiry(request: Request): void {
  const { exchange, file, headersOut, errorHeadersOut } = request;
  const found = lifetimeOf(request);
  if (!found || headersOut.has('Expires') || errorHeadersOut.has('Expires')) return;
  const start = found.from === 'access' ? exchange.time : file && file.modified / 1000;
  if (start === undefined) return;
  const expiry = Math.max(start + found.seconds * 1000, exchange.time);
  headersOut.append('Cache-Control', `max-age=${Math.trunc((expiry - exchange.time) / 1000)}`);
  headersOut.set('Expires', formatHttpDate(expiry));
}

const LIFETIME = parsed('"access|modification [plus] number unit ..."', readLifetime);

/** mod_expires: the `Expires` header, and `max-age` in `Cache-Control`. */
export const expires = defineModule({
  name: 'expires',
  directives: {
    ExpiresActive: settings.directive({
      args: [flag],
      override: 'Indexes',
      help: 'Tell caches how long a response stays fresh.',
      apply: ([isActive]) => ({ isActive }),
    }),
    ExpiresByType: settings.directive({
      args: [parsed('type', readType), LIFETIME],
      override: 'Indexes',
      help: 'How long responses of a type stay fresh.',
      apply: ([type, span], { byType, hasWildcards = false }) => ({
        byType: put(byType, type, span),
        hasWildcards: hasWildcards || type.endsWith('/*'),
      }),
    }),
    ExpiresDefault: settings.directive({
      args: [LIFETIME],
      override: 'Indexes',
      help: 'How long responses of other types stay fresh.',
      apply: ([fallback]) => ({ fallback }),
    }),
  },
  hooks: { responseHeaders: addExpiry, errorHeaders: addExpiry },
});
