/** Lays out the parts of the text: rows of what happened, each with the place of its line on the right. */
import type { Line } from './report.ts';

const COLOURS = { heading: 1, faint: 2, bad: 31, good: 32, notable: 33, place: 36 } as const;

export type Tone = keyof typeof COLOURS;

export interface Row {
  readonly text: string;
  readonly at?: Pick<Line, 'file' | 'line'> | null | undefined;
  readonly tone?: Tone | undefined;
  /** How far it is indented below the row that it says more about. */
  readonly depth?: number;
}

export interface Part {
  readonly heading: string;
  readonly rows: readonly Row[];
}

export interface Style {
  readonly hasColour: boolean;
  /** Places within this folder are given from there. */
  readonly root: string;
}

/** Text that has a place beside it is wrapped to this width. */
const MAX_TEXT_COLUMNS = 68;
const HANG = '      ';

export const paint = (text: string, tone: Tone | undefined, { hasColour }: Style): string =>
  hasColour && tone ? `\x1b[${COLOURS[tone]}m${text}\x1b[0m` : text;

function placeOf({ file, line }: NonNullable<Row['at']>, { root }: Style): string {
  return (file.startsWith(root) ? file.slice(root.length) : file) + (line === null ? '' : `:${line}`);
}

/** Joins words into lines of at most `columns`. A word is never cut. */
export function fill(words: readonly string[], columns: number, gap = ' '): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last === undefined || last.length + gap.length + word.length > columns) lines.push(word);
    else lines[lines.length - 1] = last + gap + word;
  }
  return lines;
}

function linesOf({ text, at, depth = 0 }: Row): string[] {
  const indent = '  '.repeat(depth + 1);
  const fits = !at || indent.length + text.length <= MAX_TEXT_COLUMNS;
  const lines = fits ? [text] : fill(text.split(' '), MAX_TEXT_COLUMNS - indent.length - HANG.length);
  return lines.map((line, index) => indent + (index > 0 ? HANG : '') + line);
}

export function layOut(parts: readonly Part[], style: Style): string[] {
  const widths = parts.flatMap(({ rows }) => rows.filter(({ at }) => at).map((row) => linesOf(row)[0]?.length ?? 0));
  const column = widths.reduce((widest, width) => (width > MAX_TEXT_COLUMNS ? widest : Math.max(widest, width)), 0);
  const format = (row: Row): string[] =>
    linesOf(row).map((line, index) => {
      const text = paint(line, row.tone, style);
      if (!row.at || index > 0) return text;
      return text + ' '.repeat(2 + Math.max(0, column - line.length)) + paint(placeOf(row.at, style), 'place', style);
    });
  return parts
    .filter(({ rows }) => rows.length > 0)
    .flatMap(({ heading, rows }) => ['', paint(heading, 'heading', style), ...rows.flatMap(format)]);
}

/** The items by their key, in the order in which the keys first appear. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
