/** The files that `HeaderName` and `ReadmeName` put above and below a listing. */
import { DiskError } from '../../disk/disk.ts';
import { readWholeFile } from '../../disk/text-file.ts';
import { indexSettings } from '../../listing/settings.ts';
import { renderText } from '../../render/page.ts';
import { type Body, textBody } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { guard, mediaTypeOf, run } from '../../request/run.ts';
import { lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import type { Soon } from '../../text/soon.ts';

export interface Insert {
  readonly isHtml: boolean;
  readonly body: Body;
}

/** Negotiation must choose among texts, whatever the client would accept. Only the header gets this, and the query. */
function lookUpAsText(directory: Request, target: Bytes): Request {
  const { headersIn } = directory;
  directory.headersIn = headersIn.copy();
  directory.headersIn.set('Accept', 'text/html, text/plain');
  directory.headersIn.delete('Accept-Encoding');
  try {
    return lookUpUri(directory, target + directory.search);
  } finally {
    directory.headersIn = headersIn;
  }
}

/** The insert, or why there is none. */
async function load(file: Request, defaultType?: Bytes): Promise<Insert | Bytes> {
  if (file.status !== 200) return `its lookup gave status ${file.status}`;
  if (file.kind !== 'file') return `${file.filename} is not a file`;
  const type = lowerCase(mediaTypeOf(file.contentType ?? defaultType));
  if (type === 'text/html' || type === 'application/xhtml+xml') {
    const { result } = await run(file);
    return typeof result === 'number' ? `its handler gave status ${result}` : { isHtml: true, body: result };
  }
  if (!type.startsWith('text/')) return `its type is ${type || 'unknown'}, and must be text/*`;
  if (await settle(() => guard(file))) return 'it needs a module that is not supported';
  const text = readWholeFile(file.site.disk, file.filename, undefined, file.file);
  return text instanceof DiskError
    ? `it cannot be read: ${text.reason}`
    : { isHtml: false, body: textBody(renderText(text)) };
}

async function loadByName(directory: Request, name: Bytes, find: typeof lookUpUri): Promise<Insert | Bytes> {
  const lookUp = (url: Bytes): Soon<Request> => settle(() => find(directory, url));
  if (!directory.settings.of(indexSettings).insertsAreStems) return load(await lookUp(name));
  const page = await load(await lookUp(`${name}.html`));
  return typeof page === 'object' ? page : load(await lookUp(name), 'text/plain');
}

export async function findInsert(
  directory: Request,
  directive: string,
  name: Bytes | undefined,
): Promise<Insert | undefined> {
  if (name === undefined) return undefined;
  const insert = await loadByName(directory, name, directive === 'HeaderName' ? lookUpAsText : lookUpUri);
  if (typeof insert === 'object') return insert;
  directory.log('info', 'autoindex', `${directive} ${name} is left out of ${directory.uri}: ${insert}`);
  return undefined;
}
