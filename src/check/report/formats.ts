/** The reports for programs. */
import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toUnicode } from '../../text/bytes.ts';
import { VERSION } from '../../text/version.ts';
import type { Finding } from './findings.ts';
import { blamedPlace, markIn, placeInFile, textOfLine } from './location.ts';

/** In Unicode. Columns count characters, from 1, and `endColumn` is just past the last. */
interface Region {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

function regionOf(finding: Finding): Region | undefined {
  const blamed = blamedPlace(finding);
  if (!blamed) return undefined;
  const place = placeInFile(blamed);
  const { line, column, length } = markIn(place, finding);
  const text = textOfLine(place.source, line);
  const columnAt = (bytes: number): number => Array.from(toUnicode(text.slice(0, bytes))).length + 1;
  const file = toUnicode(place.source.path);
  return { file, line, column: columnAt(column - 1), endColumn: columnAt(column - 1 + length) };
}

const messageOf = ({ message, notes }: Finding): string =>
  toUnicode(notes().reduce((soFar, { text }) => `${soFar}${soFar.endsWith('?') ? '' : ';'} ${text}`, message));

/** Code hosts match paths from the repository's root, where CI runs. Undefined for the lines of `-c` and `-C`. */
function regionInRepository(finding: Finding): Region | undefined {
  const region = regionOf(finding);
  if (!region || !isAbsolute(region.file)) return undefined;
  const file = relative('.', region.file);
  return file.startsWith('../') ? region : { ...region, file };
}

const toJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

function json(findings: readonly Finding[]): string {
  return toJson(
    findings.map((finding) => {
      const { file = null, line = null, column = null } = regionOf(finding) ?? {};
      return { file, line, column, severity: finding.severity, code: finding.code, message: messageOf(finding) };
    }),
  );
}

/** The runner decodes these escapes and no others. */
const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

function workflowCommand(finding: Finding): string {
  const { file, line, column: col, endColumn } = regionInRepository(finding) ?? {};
  const properties = Object.entries({ file, line, col, endColumn, title: finding.code }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${escapeProperty(String(value))}`,
  );
  return `::${finding.severity} ${properties.join(',')}::${escapeData(messageOf(finding))}\n`;
}

function sarifLocation({ file, line, column, endColumn }: Region): object {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endColumn } },
  };
}

function sarif(findings: readonly Finding[]): string {
  const rules = [...new Set(findings.map(({ code }) => code))].map((id) => ({ id }));
  const results = findings.map((finding) => {
    const region = regionInRepository(finding);
    // A single brace would begin a placeholder.
    const message = { text: messageOf(finding).replace(/[{}]/g, '$&$&') };
    return { ruleId: finding.code, level: finding.severity, message, locations: region ? [sarifLocation(region)] : [] };
  });
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      { tool: { driver: { name: 'htindex', version: VERSION, rules } }, columnKind: 'unicodeCodePoints', results },
    ],
  });
}

const github = (findings: readonly Finding[]): string => findings.map(workflowCommand).join('');

export const FORMATS = { json, github, sarif };
