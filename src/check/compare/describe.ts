/** A visit as a few lines of text. They hold remote bytes, and go through `printable`. */
import { isUtf8 } from 'node:buffer';
import { type Bytes, fromUnicode, toBuffer, toUnicode } from '../../text/bytes.ts';
import { escapeLogMessage } from '../../text/escape.ts';
import type { Change, PageChange } from './diff.ts';
import type { Difference, Visit } from './visit.ts';

const MAX_LINES = 4;
const MAX_LINE_BYTES = 140;
const LEAD_BYTES = 60;

const CAUSES: Readonly<Record<PageChange['cause'], readonly Bytes[]>> = {
  content: [],
  order: ['the same lines come in another order, from here on:'],
  times: ["only times differ: if Apache has another time zone, run htindex with Apache's TZ"],
};

/** UTF-8 stays readable. What could move the cursor, turn the text round or pass unseen is spelt out. */
export function printable(line: Bytes): Bytes {
  if (!isUtf8(toBuffer(line))) return escapeLogMessage(line);
  return fromUnicode(toUnicode(line).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => escapeLogMessage(fromUnicode(char))));
}

/** A stretch of `line` from `start`, which does not cut a UTF-8 character in two. */
function excerpt(line: Bytes, start = 0): Bytes {
  const boundary = (at: number): number => at + (/^[\x80-\xbf]{1,3}/.exec(line.slice(at, at + 3))?.[0].length ?? 0);
  const [from, to] = [start && boundary(start), boundary(start + MAX_LINE_BYTES)];
  return `${from > 0 ? '...' : ''}${line.slice(from, to)}${to < line.length ? '...' : ''}`;
}

/** Where to start showing a long line, so that the place where it parts from `other` is in view. */
function startOfInterest(line: Bytes, other: Bytes | undefined): number {
  if (other === undefined || Math.max(line.length, other.length) <= MAX_LINE_BYTES) return 0;
  let same = 0;
  while (same < line.length && line[same] === other[same]) same++;
  return Math.max(0, same - LEAD_BYTES);
}

function few(lines: readonly Bytes[], show: (line: Bytes, index: number) => Bytes): Bytes[] {
  const rest = lines.length - MAX_LINES;
  return [...lines.slice(0, MAX_LINES).map(show), ...(rest > 0 ? [`... and ${rest} more`] : [])];
}

function describeChange({ theirs, ours }: Change): Bytes[] {
  const side = (sign: Bytes, lines: readonly Bytes[], others: readonly Bytes[]): Bytes[] =>
    few(lines, (line, index) => excerpt(line, startOfInterest(line, others[index]))).map((line) => `${sign} ${line}`);
  return [...side('-', theirs, ours), ...side('+', ours, theirs)];
}

const listed = (label: Bytes, items: readonly Bytes[]): Bytes[] =>
  items.length === 0 ? [] : [`${label}: ${few(items, (item) => excerpt(item)).join('  ')}`];

function describeDifference({ head, page, entries, logged }: Difference): Bytes[] {
  return [
    ...head.slice(0, 5 * MAX_LINES).flatMap(describeChange),
    ...listed('only htindex lists', entries.ours),
    ...listed('only Apache lists', entries.theirs),
    ...(page ? [...CAUSES[page.cause], ...describeChange(page)] : []),
    ...few([...new Set(logged)], (message) => `htindex logs: ${message}`),
  ];
}

/** Nothing for a path that is the same on both sides. */
export function describeVisit({ path, verdict }: Visit): Bytes[] {
  if (verdict.kind === 'same') return [];
  if (verdict.kind !== 'different') return [`${verdict.kind} ${path}: ${verdict.reason}`];
  const { difference } = verdict;
  return [
    `${difference.exposes ? 'EXPOSED' : 'differs'} ${path}`,
    ...describeDifference(difference).map((line) => `  ${line}`),
  ];
}
