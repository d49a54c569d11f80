/** Cuts a template into text and tags. */
import { type Bytes, lowerCase, trim } from '../../text/bytes.ts';
import { type Tag, TemplateSyntaxError, type Text } from './tree.ts';

const TAG_START = /<!--#|<%/g;
const ART_NAME = /\w*/y;
const ART_END = /[ \t\r\n]*-->/y;
const ATTRIBUTE = /[ \t\r\n]*(\w[\w-]*)[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)')/y;
const CD2HTML_NAME = /^[\w.-]*/;

function matchAt(pattern: RegExp, text: Bytes, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function readAttributes(text: Bytes, start: number): { attributes: Map<Bytes, Bytes>; end: number } {
  const attributes = new Map<Bytes, Bytes>();
  let end = start;
  for (let match; (match = matchAt(ATTRIBUTE, text, end)); end += match[0].length) {
    const [whole, key = '', doubleQuoted, singleQuoted = ''] = match;
    if (attributes.has(lowerCase(key)) && lowerCase(key) === 'enc')
      throw new TemplateSyntaxError('a tag takes only one enc', { start: end + 1, end: end + whole.length });
    attributes.set(lowerCase(key), doubleQuoted ?? singleQuoted);
  }
  return { attributes, end };
}

function readArtTag(text: Bytes, start: number): Tag {
  const nameStart = start + '<!--#'.length;
  const name = lowerCase(matchAt(ART_NAME, text, nameStart)?.[0] ?? '');
  const { attributes, end } = readAttributes(text, nameStart + name.length);
  const close = matchAt(ART_END, text, end);
  if (!close) throw new TemplateSyntaxError(`<!--#${name} must go on with key="value" or end with -->`, { start, end });
  return { kind: 'tag', syntax: 'art', name, attributes, argument: '', start, end: end + close[0].length };
}

function readCd2htmlTag(text: Bytes, start: number): Tag {
  const close = text.indexOf('%>', start + 2);
  const inside = trim(text.slice(start + 2, close === -1 ? undefined : close));
  const name = lowerCase(CD2HTML_NAME.exec(inside)?.[0] ?? '');
  if (close === -1 || inside.includes('<%'))
    throw new TemplateSyntaxError(`<%${name} has no closing %>`, { start, end: start + 2 + name.length });
  const argument = trim(inside.slice(name.length));
  const { attributes } = readAttributes(argument, 0);
  return { kind: 'tag', syntax: 'cd2html', name, attributes, argument, start, end: close + 2 };
}

export function* scanTemplate(text: Bytes): Generator<Text | Tag> {
  let offset = 0;
  for (let opening; (opening = matchAt(TAG_START, text, offset));) {
    if (opening.index > offset) yield { kind: 'text', text: text.slice(offset, opening.index) };
    const tag = (opening[0] === '<%' ? readCd2htmlTag : readArtTag)(text, opening.index);
    yield tag;
    offset = tag.end;
  }
  if (offset < text.length) yield { kind: 'text', text: text.slice(offset) };
}
