/** The entries that a listing leaves out. The real scan says which; a second look at each says why. */
import { DiskError, infoOf } from '../../disk/disk.ts';
import { unpack, type View } from '../../listing/model.ts';
import { ignoringRule, scan } from '../../listing/scan.ts';
import { indexSettings } from '../../listing/settings.ts';
import { viewOf } from '../../listing/view.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { lookUpEntry } from '../../request/subrequest.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import { accessOf } from './access.ts';
import { bareLine, type Line, lineAt, type Omission, type Report } from './report.ts';
import type { Event, Journal } from './watch.ts';

type Cause = Omit<Omission, 'name'>;

const UNASKED = { status: null, message: null, by: null };

async function listedNames(directory: Request, view: View): Promise<Set<Bytes>> {
  const listing = await scan(directory, view);
  const entries = typeof listing === 'number' ? [] : unpack(listing).entries;
  return new Set(entries.flatMap(({ kind, name }) => (kind === 'parent' ? [] : name.replace(/\/$/, ''))));
}

/** An `.htaccess` that cannot be used is known only by what the walk says of it. */
function blameHtaccess(message: Bytes): Pick<Cause, 'message' | 'by'> | undefined {
  const [, file, line, fault = ''] = /^(\/.*?):(\d+): (.*)$/s.exec(message) ?? [];
  if (file !== undefined) return { message: fault, by: { file, line: Number(line), text: '' } };
  const [, unreadable] = /^cannot read (.*): /s.exec(message) ?? [];
  return unreadable === undefined ? undefined : { message, by: { file: unreadable, line: null, text: '' } };
}

function causeOfRefusal({ status }: Request, all: readonly Event[], linkRule: Line | null | undefined): Cause {
  // A folder is also refused for its index file.
  const events = all.filter(({ request }) => request.status === status);
  const said = events.findLast((event) => event.kind === 'message')?.message;
  const message = said?.message ?? null;
  const access = accessOf(events);
  if (access && !access.granted) {
    const rule = access.rules.findLast(({ verdict }) => verdict !== 'granted');
    return { reason: 'denied', status, message, by: bareLine(rule) };
  }
  const htaccess = said?.module === 'core' ? blameHtaccess(said.message) : undefined;
  if (htaccess) return { reason: 'htaccess', status, ...htaccess };
  const step = events.findLast((event) => event.kind === 'result' || event.kind === 'redirect');
  if (step && 'place' in step) return { reason: 'refused', status, message, by: lineAt(step.place) };
  const isLink = linkRule !== undefined && status === 403 && !access;
  return { reason: isLink ? 'link' : 'refused', status, message, by: isLink ? linkRule : null };
}

async function lookAgain(directory: Request, name: Bytes, journal: Journal, options: Line | null): Promise<Cause> {
  const { disk } = directory.site;
  const own = disk.lstat(directory.filename + name);
  if (own instanceof DiskError) return { ...UNASKED, reason: 'refused', message: own.reason };
  const info = infoOf(disk, directory.filename + name);
  if (!info) return { ...UNASKED, reason: 'link', message: 'the link leads nowhere' };
  if (info.kind === 'other') return { ...UNASKED, reason: 'special', message: 'neither a file nor a directory' };
  return settle(() => {
    journal.take();
    const entry = lookUpEntry(directory, name, info);
    return causeOfRefusal(entry, journal.take(), own.kind === 'link' ? options : undefined);
  });
}

/** `directory` has been listed. `options` is the `Options` line to blame for a link that is not followed. */
export async function listingOf(
  directory: Request,
  journal: Journal,
  options: Line | null,
): Promise<Report['listing']> {
  const names = directory.site.disk.list(directory.filename);
  if (names instanceof DiskError) return null;
  const settings = directory.settings.of(indexSettings);
  const view = viewOf(settings, directory.query);
  const listed = await listedNames(directory, view);
  const missing = names.filter((name) => !listed.has(name)).sort(compareBytes);
  const unfiltered =
    view.pattern === undefined ? listed : await listedNames(directory, { ...view, pattern: undefined });

  const omitted: Omission[] = [];
  journal.keepsEntries = true;
  for (const name of directory.uri === '/' ? missing : ['..', ...missing]) {
    const rule = ignoringRule(settings, directory.filename, name);
    if (rule) omitted.push({ name, reason: 'ignored', ...UNASKED, by: lineAt(rule.place) });
    else if (unfiltered.has(name))
      omitted.push({ name, reason: 'pattern', ...UNASKED, message: `P=${view.pattern ?? ''}` });
    else if (name !== '..') omitted.push({ name, ...(await lookAgain(directory, name, journal, options)) });
  }
  return { listed: listed.size, omitted };
}
