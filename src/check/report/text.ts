/** The report for people. Every line that it returns is safe for the terminal. */
import { formatPlace, isError, lineOf, type Place } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeControls } from '../../text/escape.ts';
import type { Finding } from './findings.ts';
import { frameOf } from './frame.ts';
import { blamedPlace, isExpansion, markIn } from './location.ts';
import { isSummarised, summarise } from './summary.ts';

const STYLES = { error: '1;31', warning: '1;33', strong: '1', gutter: '34', faint: '2' };

type Paint = (style: keyof typeof STYLES, text: Bytes) => Bytes;

const plain: Paint = (_, text) => escapeControls(text);
const coloured: Paint = (style, text) => `\x1b[${STYLES[style]}m${escapeControls(text)}\x1b[0m`;

/** A file with more is probably no configuration at all. */
const MAX_FINDINGS_PER_FILE = 100;
const MAX_CHAIN = 8;
const MAX_MESSAGE_BYTES = 1000;

/** A message may quote a word of any length. Its end says what is wrong. */
function shorten(message: Bytes): Bytes {
  const half = MAX_MESSAGE_BYTES / 2;
  return message.length > MAX_MESSAGE_BYTES ? `${message.slice(0, half)}...${message.slice(-half)}` : message;
}

function headOf(finding: Finding, paint: Paint): Bytes[] {
  const { severity, code, place } = finding;
  const blamed = blamedPlace(finding);
  const message = paint('strong', shorten(finding.message)) + (blamed ? ` ${paint('faint', `[${code}]`)}` : '');
  if (place && isError(finding))
    return [paint('error', `Syntax error on line ${lineOf(place)} of ${place.source.path}:`), message];
  const where = blamed ? `${escapeControls(formatPlace(blamed))}: ` : '';
  return [`${paint(severity, isError(finding) ? 'htindex:' : 'warning:')} ${where}${message}`];
}

/** Innermost first. A macro's label names its `Use` line already. */
function includesOf({ source }: Place): Bytes[] {
  const { includedFrom } = source;
  if (!includedFrom) return [];
  return [...(isExpansion(source) ? [] : [`included from ${formatPlace(includedFrom)}`]), ...includesOf(includedFrom)];
}

function bodyOf(finding: Finding, place: Place, paint: Paint): Bytes[] {
  const rows = frameOf(place, markIn(place, finding));
  const margin = ' '.repeat(String(rows.at(-1)?.number).length + 2);
  const frame = rows.flatMap(({ number, text, carets }) => {
    const line = `${paint('gutter', `${String(number).padStart(margin.length)} |`)} ${text}`;
    if (!carets) return [line];
    const underline = ' '.repeat(carets.indent) + paint(finding.severity, '^'.repeat(carets.width));
    return [line, `${paint('gutter', `${margin} |`)} ${underline}`];
  });
  const includes = includesOf(place);
  if (includes.length > MAX_CHAIN) includes.splice(MAX_CHAIN - 2, includes.length - MAX_CHAIN + 1, '...');
  const notes = finding.notes().map(({ kind, text }) => `${paint('strong', `${kind}:`)} ${escapeControls(text)}`);
  const footer = [...includes.map(escapeControls), ...notes].map((text) => `${paint('gutter', `${margin} =`)} ${text}`);
  return [...frame, ...footer, ''];
}

function describeAll(findings: readonly Finding[], paint: Paint): Bytes[] {
  const counts = new Map<Bytes | undefined, number>();
  return findings.flatMap((finding) => {
    const place = blamedPlace(finding);
    if (!place) return headOf(finding, paint);
    const { path } = place.source;
    const count = (counts.get(path) ?? 0) + 1;
    counts.set(path, count);
    if (count <= MAX_FINDINGS_PER_FILE) return [...headOf(finding, paint), ...bodyOf(finding, place, paint)];
    const notice = `${path} has further ${finding.severity}s, which configtest --format json lists`;
    return count === MAX_FINDINGS_PER_FILE + 1 ? [escapeControls(notice), ''] : [];
  });
}

/** The warnings, and then either the errors or a summary of what will not work. */
export function formatText(findings: readonly Finding[], hasColour: boolean): Bytes[] {
  const paint = hasColour ? coloured : plain;
  const errors = findings.filter(isError);
  const warnings = findings.filter((finding) => !isError(finding) && !isSummarised(finding));
  const ending = errors.length > 0 ? describeAll(errors, paint) : summarise(findings).map(escapeControls);
  return [...describeAll(warnings, paint), ...ending];
}
