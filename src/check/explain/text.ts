/** A report for people. */
import { isRedirect, reasonPhrase } from '../../request/status.ts';
import { escapeControls } from '../../text/escape.ts';
import { counted, fill, groupBy, layOut, paint, type Part, type Row, type Style } from './layout.ts';
import type { Access, Host, Line, Omission, Report, Target } from './report.ts';
import { escapeUnsafe, mapStrings, readable } from './strings.ts';
import { stepsPart } from './text-route.ts';
import { settingsPart } from './text-settings.ts';

const MAX_ACCESS_RULES = 6;
const MAX_NAMES_COLUMNS = 90;

const CUT_SHORT: Row = { text: 'The request has ended before any other is merged.', tone: 'faint' };

const rowOf = (line: Line): Row => ({ text: line.text, at: line });

function verdictOf({ status, programs, headers, messages }: Report, style: Style): string[] {
  const tone = status === null || isRedirect(status) ? 'notable' : status < 300 ? 'good' : 'bad';
  const answer = status === null ? 'A program decides the answer' : `${status} ${reasonPhrase(status)}`;
  const telling = headers.filter(
    ({ name }) => /^(Location|WWW-Authenticate|Allow)$/i.test(name) || (name === 'Content-Type' && tone === 'good'),
  );
  return [
    paint(answer, tone, style),
    ...telling.map(({ name, value }) => `  ${name}: ${value}`),
    ...programs.map((path) => `  not run: ${path}`),
    ...messages.map(({ module, level, message }) => `  ${paint(`[${module}:${level}]`, 'faint', style)} ${message}`),
  ];
}

function hostPart({ name, address, reason, lines }: Host): Part {
  const why = {
    name: `it has the name that was asked for, at ${address}`,
    first: `it is the first at ${address}, where none has the name that was asked for`,
    main: `the main server, as no <VirtualHost> is at ${address}`,
  }[reason];
  return { heading: 'Host', rows: [{ text: `${name}: ${why}` }, ...lines.map(rowOf)] };
}

function targetRows({ path, pathInfo, kind, handler }: Target): Row[] {
  const what = { file: 'a file', directory: 'a directory', other: 'a special file', missing: 'which does not exist' }[
    kind
  ];
  return [
    { text: `${path}, ${what}` },
    ...(pathInfo === '' ? [] : [{ text: `the rest of the path is ${pathInfo}` }]),
    ...(handler === null || kind === 'directory' ? [] : [{ text: `its handler is ${handler}` }]),
  ];
}

const VERDICTS: Readonly<Record<string, string>> = {
  'needs-user': 'a login is needed for',
  neutral: 'nothing is granted by',
  error: 'an error in',
  unsupported: 'htindex cannot judge',
};

function accessRows({ url, granted, user, rules }: Access): Row[] {
  const outcome = `${url} is ${granted ? 'granted' : 'denied'}${user === null ? '' : ` to the user ${user}`}`;
  const rest = rules.length - MAX_ACCESS_RULES;
  return [
    {
      text: granted && rules.length === 0 ? `${outcome}, as no rule restricts it` : outcome,
      tone: granted ? 'good' : 'bad',
    },
    ...rules
      .slice(0, MAX_ACCESS_RULES)
      .map((rule) => ({ text: `${VERDICTS[rule.verdict] ?? `${rule.verdict} by`} ${rule.text}`, at: rule })),
    ...(rest > 0 ? [{ text: `and ${counted(rest, 'more line')}` }] : []),
  ];
}

function causeOf({ reason, status, message, by }: Omission): string {
  if (reason === 'pattern') return `not matched by ${message ?? ''}`;
  if (reason === 'htaccess') return `a broken .htaccess: ${message ?? ''}`;
  if (reason === 'link' && status !== null) return `a link that ${by?.text ?? 'Options'} does not follow`;
  const cause = by?.text ?? message ?? 'refused';
  return status === null ? cause : `${cause} (${status})`;
}

function nameRows(omissions: readonly Omission[]): Row[] {
  const names = omissions.map(({ name }) => (name.includes(' ') ? `"${name}"` : name));
  return fill(names, MAX_NAMES_COLUMNS, '  ').map((text) => ({ text, tone: 'notable', depth: 1 }));
}

function listingRows({ listed, omitted }: NonNullable<Report['listing']>): Row[] {
  const groups = groupBy(omitted, (one) => [causeOf(one), one.by?.file, one.by?.line].join('\n'));
  return [
    { text: `${counted(listed, 'entry', 'entries')} listed, ${omitted.length || 'none'} left out` },
    ...[...groups.values()].flatMap((group) => [{ text: causeOf(group[0]), at: group[0].by }, ...nameRows(group)]),
  ];
}

const printable = (text: string): string => escapeUnsafe(readable(escapeControls(text.replaceAll('\t', ' '))));

export function formatText(raw: Report, rawStyle: Style): string {
  const [report, style] = [mapStrings(raw, printable), mapStrings(rawStyle, printable)];
  const { request, target, access, listing } = report;
  const parts = [
    hostPart(report.host),
    stepsPart(report.steps),
    { heading: 'File', rows: target ? targetRows(target) : [] },
    { heading: 'Access', rows: access ? accessRows(access) : [] },
    {
      heading: 'Sections, in the order of the merge',
      rows: [...report.sections.map(rowOf), ...(access ? [] : [CUT_SHORT])],
    },
    settingsPart(report),
    { heading: 'Listing', rows: listing ? listingRows(listing) : [] },
  ];
  return [
    `${paint(`${request.method} ${request.url}`, 'heading', style)} from ${request.client}`,
    ...verdictOf(report, style),
    ...layOut(parts, style),
    '',
    paint(`Relative places start from ${style.root}. --format json has every line.`, 'faint', style),
    '',
  ].join('\n');
}

export const formatJson = (report: Report): string =>
  `${escapeUnsafe(JSON.stringify(mapStrings(report, readable), undefined, 2))}\n`;
