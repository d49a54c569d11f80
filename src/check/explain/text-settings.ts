/** The settings as text: each line in force with those that it overrode, and long tables in a word. */
import { counted, groupBy, type Part, type Row } from './layout.ts';
import type { Line, Report, Setting } from './report.ts';

/** More lines of one directive in one file are a table. */
const MAX_LINES = 3;
/** The tables of a stock configuration, where even a few lines seldom explain anything. */
const STOCK_TABLES = /^(AddIcon|AddLanguage|AddCharset|AddOutputFilterByType|BrowserMatch|LanguagePriority)/;
const MAX_SUMMARY_COLUMNS = 60;

const keyOf = ({ file, line }: Line): string => `${file}:${line ?? ''}`;

const spell = ({ text, within }: Setting): string => (within.length > 0 ? `${text}  in ${within.join(' ')}` : text);

function overriddenRows(settings: readonly Setting[]): Row[] {
  const rows = settings.slice(0, MAX_LINES).map((one): Row => {
    const verb = one.state === 'overridden' ? 'overrides' : 'overrides part of';
    return { text: `${verb} ${spell(one)}`, at: one, tone: 'notable', depth: 1 };
  });
  const rest = settings.length - rows.length;
  return rest > 0 ? [...rows, { text: `and ${counted(rest, 'more line')}`, tone: 'notable', depth: 1 }] : rows;
}

function summaryRows(tables: readonly Setting[]): Row[] {
  const rows: Row[] = [];
  for (const [file, lines] of groupBy(tables, (one) => one.file)) {
    for (const [directive, { length }] of groupBy(lines, (one) => one.directive)) {
      const text = `${directive} ×${length}`;
      const last = rows.at(-1);
      const joins = last?.at?.file === file && last.text.length + text.length < MAX_SUMMARY_COLUMNS;
      if (joins) rows.splice(-1, 1, { ...last, text: `${last.text}, ${text}` });
      else rows.push({ text, at: { file, line: null }, tone: 'faint' });
    }
  }
  return rows;
}

/** The lines that make tables. One that overrides a line of another file always stands on its own. */
function findTables(settings: readonly Setting[], overridden: (by: Line) => readonly Setting[]): Set<Setting> {
  const plain = settings.filter((one) => overridden(one).every(({ file }) => file === one.file));
  const groups = [...groupBy(plain, ({ directive, file }) => `${directive} ${file}`).values()];
  const files = new Set(groups.filter(({ length }) => length > MAX_LINES).map(([{ file }]) => file));
  return new Set(
    groups
      .filter(
        ([{ directive, file }, ...rest]) =>
          rest.length >= MAX_LINES || (files.has(file) && STOCK_TABLES.test(directive)),
      )
      .flat(),
  );
}

export function settingsPart({ settings, options, indexOptions, target }: Report): Part {
  const local = settings.filter(({ serverWide, directive }) => !serverWide || directive === 'DocumentRoot');
  const losses = local.flatMap((setting) => setting.overriddenBy.map((by) => ({ setting, by })));
  const byWinner = groupBy(losses, ({ by }) => keyOf(by));
  const direct = (by: Line): Setting[] => (byWinner.get(keyOf(by)) ?? []).map(({ setting }) => setting);
  // A line that is itself overridden has no row, so what it overrode goes to the line that has won in the end.
  const overridden = (by: Line): Setting[] => {
    const found = new Set(direct(by));
    for (const one of found) if (one.state === 'overridden') for (const earlier of direct(one)) found.add(earlier);
    return [...found];
  };
  const shown = local.filter(({ state }) => state !== 'overridden');
  const tables = findTables(shown, overridden);
  const rows = shown
    .filter((one) => !tables.has(one))
    .flatMap((one): Row[] => [
      one.state === 'no-effect'
        ? { text: `${spell(one)}  (no effect)`, at: one, tone: 'faint' }
        : { text: spell(one), at: one },
      ...overriddenRows(overridden(one)),
    ]);
  const result = (name: string, keywords: readonly string[]): Row => ({
    text: `= ${name} ${keywords.join(' ') || 'None'}`,
    tone: 'heading',
  });
  const results = [
    result('Options', options),
    ...(target?.kind === 'directory' ? [result('IndexOptions', indexOptions)] : []),
  ];
  return { heading: 'Settings in force', rows: [...rows, ...summaryRows([...tables]), ...results] };
}
