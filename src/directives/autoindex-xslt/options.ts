/** The `<option>` elements, by which a stylesheet learns of the query and the directives. */
import { hasFlag, type View } from '../../listing/model.ts';
import type { Option } from '../../render/formats/index-document.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase, splitOnce, trim } from '../../text/bytes.ts';
import { percentDecode } from '../../text/escape.ts';
import { linesOf } from './lines.ts';
import { DEFAULT_ICON, DEFAULT_STYLESHEET } from './settings.ts';

const ARGUMENTS = ['C', 'O', 'F', 'V', 'P'];

type Values = (lines: readonly Bytes[][]) => Bytes[];

const everyWord: Values = (lines) => lines.flat();
const lastLine: Values = (lines) => lines.at(-1) ?? [];
const asDigit: Values = (lines) => [equalsIgnoringCase(lines.at(-1)?.[0] ?? '', 'On') ? '1' : '0'];
const asPairs: Values = (lines) => lines.flatMap(([icon = '', ...names]) => names.map((name) => `${icon} ${name}`));

/** Not `IndexIgnore`, which would name the hidden files, nor `FileTypesFilename`, which is a path on the server. */
const DIRECTIVES: readonly (readonly [name: string, values: Values, ...defaults: Bytes[]])[] = [
  ['AddIcon', asPairs],
  ['DefaultIcon', lastLine, DEFAULT_ICON],
  ['DirectoryIndex', everyWord, 'index.html'],
  ['DirectorySlash', asDigit],
  ['HeaderName', lastLine, 'HEADER'],
  ['IndexOptions', everyWord],
  ['IndexOrderDefault', lastLine],
  ['IndexStyleSheet', lastLine, DEFAULT_STYLESHEET],
  ['ReadmeName', lastLine, 'FOOTER'],
  ['RenderXSLT', asDigit],
  ['RenderXSLTEnvVar', lastLine],
];

function queryOptions(query: Bytes): Option[] {
  const given = new Map(query.split(/[&;]/).map((argument) => splitOnce(argument, '=')));
  const all = ARGUMENTS.map((name): Option => [name, percentDecode(given.get(name) ?? '')]);
  return all.filter(([, value]) => trim(value) !== '');
}

/** The innermost section that has a directive speaks for it alone. */
function directiveOptions(request: Request): Option[] {
  return DIRECTIVES.flatMap(([name, values, ...defaults]) => {
    const lines = linesOf(request, name).at(-1);
    return (lines ? values(lines) : defaults).map((value): Option => [name, value]);
  });
}

export const optionsOf = (request: Request, view: View): Option[] =>
  queryOptions(hasFlag(view, 'IgnoreClient') ? '' : (request.query ?? '')).concat(directiveOptions(request));
