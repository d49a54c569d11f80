/** Asks both sides for one path, and says how their answers differ. */
import { reasonPhrase } from '../../request/status.ts';
import { type Bytes, splitOnce } from '../../text/bytes.ts';
import { type Answer, type Method, NoAnswer } from './answer.ts';
import { type Change, diffPages, type PageChange } from './diff.ts';
import { differingHeaders, headerChange } from './headers.ts';
import type { AskLocal, LocalAnswer } from './local.ts';
import { entriesOf } from './page.ts';
import type { Remote } from './remote.ts';

export interface Sides {
  readonly askRemote: Remote['ask'];
  readonly askLocal: AskLocal;
}

export interface Difference {
  /** Whether we send or list something that Apache does not. */
  readonly exposes: boolean;
  readonly head: readonly Change[];
  readonly page: PageChange | undefined;
  /** The entries that only one side lists. */
  readonly entries: Change;
  readonly logged: readonly Bytes[];
}

export type Verdict =
  | { readonly kind: 'same'; readonly status: number }
  | { readonly kind: 'different'; readonly difference: Difference }
  | { readonly kind: 'skipped' | 'failed'; readonly reason: Bytes };

export interface Visit {
  readonly path: Bytes;
  readonly verdict: Verdict;
  readonly isListing: boolean;
  /** The paths to go on to, the most telling first. */
  readonly links: readonly Bytes[];
}

const withoutQuery = (path: Bytes): Bytes => splitOnce(path, '?')[0];

/** Only a folder is fetched, and not even that if an index file answers for it. */
async function askUsFirst(askLocal: AskLocal, path: Bytes): Promise<[Method, LocalAnswer]> {
  const folder = withoutQuery(path).endsWith('/') ? await askLocal('GET', path) : undefined;
  const isFile = !folder || (folder.status === 200 && folder.kind === 'file');
  return isFile ? ['HEAD', await askLocal('HEAD', path)] : ['GET', folder];
}

function statusLines({ status, headers }: Answer): Bytes[] {
  return [`${status} ${reasonPhrase(status)}`, ...headers.getAll('Location').map((url) => `location: ${url}`)];
}

/** A header that changes between two of our own answers, such as a request id, only has to be there. */
async function compareHeads(theirs: Answer, ours: LocalAnswer, askAgain: () => Promise<Answer>): Promise<Change[]> {
  if (theirs.status !== ours.status) return [{ theirs: statusLines(theirs), ours: statusLines(ours) }];
  const names = differingHeaders(theirs, ours, ours.kind === 'file');
  const unsteady = names.length > 0 ? differingHeaders(await askAgain(), ours, false) : [];
  return names
    .filter((name) => !unsteady.includes(name) || !theirs.headers.has(name))
    .map((name) => headerChange(name, theirs, ours));
}

function sortEntries(theirPage: Bytes = '', ourPage: Bytes = ''): Change & { readonly both: readonly Bytes[] } {
  const [theirs, ours] = [entriesOf(theirPage), entriesOf(ourPage)];
  return {
    theirs: [...theirs].filter((entry) => !ours.has(entry)),
    ours: [...ours].filter((entry) => !theirs.has(entry)),
    both: [...ours].filter((entry) => theirs.has(entry)),
  };
}

function linksFrom(path: Bytes, { kind }: LocalAnswer, entries: readonly Bytes[]): Bytes[] {
  const folder = withoutQuery(path);
  if (folder.endsWith('/')) return entries.map((entry) => folder + entry);
  return kind === 'directory' ? [`${folder}/`] : [];
}

const foldersFirst = (entries: readonly Bytes[]): Bytes[] =>
  entries.toSorted((a, b) => Number(b.endsWith('/')) - Number(a.endsWith('/')));

async function compare({ askLocal, askRemote }: Sides, path: Bytes): Promise<Omit<Visit, 'path'>> {
  const [method, ours] = await askUsFirst(askLocal, path);
  if (ours.withheld !== undefined) {
    // Apache is not asked either, because it would run the program.
    const links = linksFrom(path, ours, [...entriesOf(ours.page ?? '')]);
    return { verdict: { kind: 'skipped', reason: `it would run ${ours.withheld}` }, isListing: false, links };
  }
  const theirs = await askRemote(method, path);
  const head = await compareHeads(theirs, ours, () => askLocal(method, path));
  const page = theirs.page !== undefined && ours.page !== undefined ? diffPages(theirs.page, ours.page) : undefined;
  const { both, ...entries } = sortEntries(theirs.page, ours.page);
  const exposes = entries.ours.length > 0 || (ours.status === 200 && theirs.status >= 400);
  const difference = { exposes, head, page, entries, logged: ours.logged };
  return {
    verdict: head.length > 0 || page ? { kind: 'different', difference } : { kind: 'same', status: ours.status },
    isListing: (theirs.page ?? ours.page) !== undefined,
    links: linksFrom(path, ours, [...entries.ours, ...entries.theirs, ...foldersFirst(both)]),
  };
}

export async function visit(sides: Sides, path: Bytes): Promise<Visit> {
  try {
    return { path, ...(await compare(sides, path)) };
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    return { path, verdict: { kind: 'failed', reason: error.message }, isListing: false, links: [] };
  }
}
