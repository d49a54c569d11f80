/** MultiViews: a request for a file that does not exist gets the best of the files that add extensions to its name. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import { DiskError, infoOf } from '../../disk/disk.ts';
import { ruleMethod } from '../../request/methods.ts';
import type { Request } from '../../request/request.ts';
import { guard } from '../../request/run.ts';
import type { Status } from '../../request/status.ts';
import { adopt, folderUriOf, lookUpInstead, lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { folderOf, nameOf } from '../../text/path.ts';
import { setVariantList } from '../core/etag.ts';
import { isViewOf } from '../mime/describe.ts';
import { negotiate } from './negotiate.ts';
import { isTypeMap, readTypeMap } from './type-map.ts';
import { isNeighbour, readVariantType, SCRIPT_TYPE, type Variant } from './variant.ts';

/** The files whose names start like the one asked for, each put through the pipeline. */
function lookUpCandidates(request: Request): Request[] | Status {
  const { disk } = request.site;
  const folder = folderOf(request.filename);
  const names = disk.list(folder);
  if (names instanceof DiskError) return request.fail(403, 'negotiation', `cannot search ${folder}: ${names.reason}`);
  const prefix = `${nameOf(request.filename)}.`;
  return names
    .filter((name) => name.startsWith(prefix))
    .sort(compareBytes)
    .flatMap((name) => {
      const file = infoOf(disk, folder + name);
      return file?.kind === 'file' ? lookUpInstead(request, name, file) : [];
    });
}

function toVariant(lookup: Request): Variant {
  lookup.contentType ??= SCRIPT_TYPE;
  return {
    ...readVariantType(lookup.contentType),
    name: nameOf(lookup.filename),
    languages: lookup.contentLanguages,
    encoding: lookup.contentEncoding,
    length: lookup.file?.size,
    lookup,
  };
}

const qualifies = (lookup: Request, name: Bytes): boolean =>
  lookup.status === 200 && (lookup.contentType ?? lookup.handler) !== undefined && isViewOf(lookup, name);

/** A type map among the candidates speaks for them all. */
function findVariants(request: Request, candidates: readonly Request[]): readonly Variant[] | Status {
  const views = candidates.filter((lookup) => qualifies(lookup, nameOf(request.filename)));
  if (views.length === 0 && candidates.length > 0)
    return request.fail(404, 'negotiation', `files start like ${request.filename}, but none can be negotiated`);
  const map = views.find(isTypeMap);
  const variants = map ? (guard(map) ?? readTypeMap(map)) : views.map(toVariant);
  // Even an empty list shows in the ETag, of the error document or whatever else answers.
  if (typeof variants !== 'number') setVariantList(request, map);
  return variants;
}

/** Unlike in Apache, a variant in another folder is found by its URL, so that no `<Location>` is bypassed. */
const lookUpVariant = (request: Request, variant: Variant): Request =>
  isNeighbour(variant)
    ? lookUpFile(request, variant.name)
    : lookUpUri(request, escapePath(folderUriOf(request)) + variant.name);

export function chooseView(request: Request): 'done' | Status | undefined {
  if (request.kind || !(request.settings.of(structure).options.enabled & Option.MultiViews)) return undefined;
  const candidates = lookUpCandidates(request);
  if (typeof candidates === 'number') return candidates;
  const variants = findVariants(request, candidates);
  if (typeof variants === 'number') return variants;
  if (variants.length === 0) return undefined;

  const hasInput = ruleMethod(request.method) !== 'GET' || request.query !== undefined || request.pathInfo !== '';
  const best = negotiate(request, variants, hasInput);
  if (typeof best === 'number') return best;
  const lookup = best.lookup ?? lookUpVariant(request, best);
  if (lookup.status !== 200) return lookup.status;
  if (lookup.kind !== 'file') return request.fail(404, 'negotiation', `the variant ${lookup.filename} is not a file`);
  adopt(request, lookup);
  return 'done';
}
