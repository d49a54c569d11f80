import { Command, InvalidArgumentError, Option } from 'commander';
import type { FileLinks, PageFormat } from '../export/options.ts';
import type { Column } from '../listing/model.ts';
import { FORMATS } from '../render/formats/index.ts';
import { type Bytes, fromUnicode, upperCase } from '../text/bytes.ts';
import { percentEncode } from '../text/escape.ts';
import { withSlash } from '../text/path.ts';
import { withConfigFlags } from './config-options.ts';
import type { ExportFlags } from './run-export.ts';

const PAGE_FORMATS = ['html', ...Object.keys(FORMATS)];
const COLUMNS: Readonly<Record<string, Column>> = { name: 'N', date: 'M', size: 'S', description: 'D' };

const wholeNumber =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };

function readFormats(text: string, earlier: readonly PageFormat[] = []): PageFormat[] {
  const names = text.split(',');
  if (names.every((name) => PAGE_FORMATS.includes(name))) return [...new Set([...earlier, ...(names as PageFormat[])])];
  throw new InvalidArgumentError(`Choose from ${PAGE_FORMATS.join(', ')}.`);
}

function readFileLinks(text: string): FileLinks {
  if (text === 'source' || text === 'copy' || text === 'none') return text;
  if (!/^(\/|[a-z][a-z\d+.-]*:\/\/)[^?#]*$/i.test(text))
    throw new InvalidArgumentError('Give source, copy, none, or a URL like https://example.org/pub/.');
  return { baseUrl: withSlash(percentEncode(fromUnicode(text), /[^!-~]|["'<>\\]/g)) };
}

function readStart(text: string): string {
  if (/^(\/|https?:\/\/[^/])/i.test(text)) return text;
  throw new InvalidArgumentError('Write it like /pub/ or https://example.org/pub/.');
}

function readColumn(text: string): Column {
  const column = Object.hasOwn(COLUMNS, text) ? COLUMNS[text] : undefined;
  if (column) return column;
  throw new InvalidArgumentError(`Choose from ${Object.keys(COLUMNS).join(', ')}.`);
}

function readPattern(text: string, earlier: readonly Bytes[] = []): Bytes[] {
  if (/^[^/]{1,1024}$/.test(text)) return [...earlier, fromUnicode(text)];
  throw new InvalidArgumentError('A pattern stands for a name, without a slash.');
}

function readSize(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?)([KMGT]?)$/.exec(upperCase(text)) ?? [];
  if (number === undefined) throw new InvalidArgumentError('Write it like 500, 20K or 1.5G.');
  return Number(number) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(unit);
}

/** Without a zone it is local time, as in the listings. */
function readDate(text: string): number {
  const [, day = '', time = '00:00'] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text) ?? [];
  const date = Date.parse(`${day}T${time}`);
  // Date.parse takes 30 February for a day in March.
  if (day && !Number.isNaN(date) && new Date(day).toISOString().startsWith(day)) return date;
  throw new InvalidArgumentError('Write it like 2024-05-31 or 2024-05-31T18:00.');
}

export const exportCommand = withConfigFlags(new Command('export'))
  .description('write the listings as static pages, as an anonymous visitor would see them')
  .argument('[source]', 'a folder, or a zip or tar archive (default: the working directory)')
  .requiredOption('--out <folder>', 'where the pages go; it may be the source folder')
  .option('--url <url>', 'where on the site to start (default: /)', readStart)
  .option('--files <source|copy|none|url>', 'where the links to files lead (default: source)', readFileLinks)
  .option('--format <names>', `any of ${PAGE_FORMATS.join(', ')}, with commas (default: html)`, readFormats)
  .option('--template <name|file>', 'make the pages from this template', fromUnicode)
  .addOption(new Option('--single', 'one page for the whole tree').conflicts('pageSize'))
  .option('--depth <levels>', 'how many levels of folders to enter', wholeNumber(0))
  .option('--page-size <entries>', 'cut longer listings into pages', wholeNumber(1))
  .option('--sort <column>', `one of ${Object.keys(COLUMNS).join(', ')}`, readColumn)
  .option('--reverse', 'turn the order round')
  .option('--include <pattern>', 'list only the files whose names match', readPattern)
  .option('--exclude <pattern>', 'leave out the files and folders whose names match', readPattern)
  .option('--min-size <size>', 'leave out smaller files', readSize)
  .option('--max-size <size>', 'leave out larger files', readSize)
  .option('--since <date>', 'list only files changed then or later', readDate)
  .option('--before <date>', 'list only files changed earlier', readDate)
  .option('--dry-run', 'print what would be written and removed, and change nothing')
  .action(async (source: string | undefined, flags: ExportFlags) => {
    const { runExport } = await import('./run-export.ts');
    await runExport(source, flags);
  });
