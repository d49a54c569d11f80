/** The elements that name another file. Each goes through the pipeline, and so meets that file's access rules. */
import { posix } from 'node:path';
import type { FileInfo } from '../../disk/disk.ts';
import type { Body } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { run } from '../../request/run.ts';
import { lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import type { Bytes } from '../../text/bytes.ts';
import { abbreviateSize } from '../../text/size.ts';
import { strftime } from '../../text/strftime.ts';
import { decodeEntities } from './encodings.ts';
import { ElementError, type ElementRunner, type Page, pairsOf, unknownAttribute } from './page.ts';
import type { Element } from './scanner.ts';
import { shareVariables } from './variables.ts';

/** The sub-request, if it may go on to a handler. */
export async function lookUp(page: Page, kind: 'file' | 'virtual', written: Bytes): Promise<Request> {
  const path = page.substitute(decodeEntities(written));
  if (kind === 'file' && /^(\/|\.\.(\/|$))/.test(posix.normalize(path)))
    throw new ElementError(`the file "${path}" is outside the folder of the page`);
  page.budget.spend('files and programs');
  const sub = await settle(() => (kind === 'file' ? lookUpFile : lookUpUri)(page.request, path));
  if (sub.status !== 200) throw new ElementError(`the lookup of "${path}" gave status ${sub.status}`);
  return sub;
}

const fileFact = (show: (file: FileInfo, page: Page) => Bytes): ElementRunner =>
  async function* (page, element) {
    for (const [name, value] of pairsOf(element)) {
      if (name !== 'file' && name !== 'virtual') throw unknownAttribute(element, name);
      const { file, filename } = await lookUp(page, name, value);
      if (!file) throw new ElementError(`${filename} does not exist`);
      yield show(file, page);
    }
  };

export const fsize = fileFact(({ size }, { sizeFormat }) =>
  sizeFormat === 'abbrev' ? abbreviateSize(size) : String(size).replace(/\B(?=(\d{3})+$)/g, ','),
);

export const flastmod = fileFact(({ modified }, { timeFormat }) => strftime(timeFormat, modified / 1000));

async function contentOf(page: Page, kind: 'file' | 'virtual', written: Bytes): Promise<Body> {
  const sub = await lookUp(page, kind, written);
  if (!page.mayExecute && sub.contentType !== undefined && !sub.contentType.startsWith('text/'))
    throw new ElementError(`under IncludesNOEXEC only text is included, and ${sub.filename} is ${sub.contentType}`);
  shareVariables(page.variables, sub);
  const { result } = await run(sub);
  if (typeof result === 'number') throw new ElementError(`including ${sub.filename} gave status ${result}`);
  return result;
}

/** Only an `onerror` that follows at once can make up for a failure. */
export async function* include(page: Page, element: Element): AsyncIterable<Bytes | Buffer> {
  let failure: ElementError | undefined;
  for (const [name, value] of pairsOf(element)) {
    if (name !== 'file' && name !== 'virtual' && name !== 'onerror') {
      yield page.complain(unknownAttribute(element, name).message);
      break;
    }
    if (name === 'onerror' && !failure) continue;
    if (name !== 'onerror' && failure) break;
    try {
      yield* (await contentOf(page, name === 'file' ? 'file' : 'virtual', value)).chunks();
      failure = undefined;
    } catch (error) {
      if (failure || !(error instanceof ElementError)) throw error;
      failure = error;
    }
  }
  if (failure) throw failure;
}
