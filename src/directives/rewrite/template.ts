/** Text in which `$1`, `%1`, `%{VARIABLE}` and `${map:key|default}` are filled in. */
import { DirectiveError } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';
import { type Pass, Refusal } from './pass.ts';
import { serverRulesOf } from './settings.ts';
import { compileVariable } from './variables.ts';

/** A rule that feeds on its own output could otherwise double it until memory runs out. */
export const MAX_EXPANSION = 256 * 1024;
const MAX_NESTING = 32;

/** Plain text, a character after a backslash, or text that depends on the request. */
export type Piece = Bytes | { readonly escaped: Bytes } | ((pass: Pass) => Bytes);
export type Template = readonly Piece[];

/** What is done to each back-reference: see the flag `B`. */
export type Escape = (text: Bytes) => Bytes;

export function expand(template: Template, pass: Pass, onPiece?: (text: Bytes, piece: Piece) => void): Bytes {
  let result = '';
  for (const piece of template) {
    const text = typeof piece === 'string' ? piece : typeof piece === 'function' ? piece(pass) : piece.escaped;
    onPiece?.(text, piece);
    result += text;
    if (result.length > MAX_EXPANSION) throw new Refusal(500, `an expansion is longer than ${MAX_EXPANSION} bytes`);
  }
  return result;
}

/** Splits at the first `separator` that is not within braces. */
function splitOutsideBraces(text: Bytes, separator: string): [Bytes, Bytes | undefined] {
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === separator && depth === 0) return [text.slice(0, at), text.slice(at + 1)];
    if (text[at] === '{') depth++;
    else if (text[at] === '}') depth--;
  }
  return [text, undefined];
}

/** The position of the brace that closes each opening one. */
function pairBraces(text: Bytes): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    else pairs.set(open.pop() ?? -1, index);
  }
  return pairs;
}

function compileLookup(text: Bytes, compile: (text: Bytes) => Template): Piece | undefined {
  const [name, rest] = splitOutsideBraces(text, ':');
  if (rest === undefined) return undefined;
  const [keyText, fallbackText = ''] = splitOutsideBraces(rest, '|');
  const [key, fallback] = [compile(keyText), compile(fallbackText)];
  return (pass) =>
    serverRulesOf(pass.request.server).maps.get(name)?.(expand(key, pass), pass.request) ?? expand(fallback, pass);
}

function compileCapture(sign: string, number: number, escape: Escape | undefined): Piece {
  const source = sign === '$' ? 'ruleCaptures' : 'conditionCaptures';
  return escape ? (pass) => escape(pass[source][number] ?? '') : (pass) => pass[source][number] ?? '';
}

/** What is malformed, such as a brace that never closes, stays as literal text. */
export function compileTemplate(text: Bytes, escape?: Escape, depth = 0): Template {
  if (depth > MAX_NESTING) throw new DirectiveError(`map lookups are nested more than ${MAX_NESTING} deep`);
  const braces = pairBraces(text);
  const token = /\\(.)|([$%])(\d)|([$%])\{|.[^\\$%]*/gs;
  const pieces: Piece[] = [];
  const readBraces = (sign: string): Piece | undefined => {
    const end = braces.get(token.lastIndex - 1);
    if (end === undefined) return undefined;
    const inner = text.slice(token.lastIndex, end);
    const piece =
      sign === '%' ? compileVariable(inner) : compileLookup(inner, (part) => compileTemplate(part, escape, depth + 1));
    if (piece) token.lastIndex = end + 1;
    return piece;
  };
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [whole, escaped, captureSign, digit, braceSign] = match;
    if (captureSign) pieces.push(compileCapture(captureSign, Number(digit), escape));
    else if (braceSign) pieces.push(readBraces(braceSign) ?? whole);
    else pieces.push(escaped ? { escaped } : whole);
  }
  return pieces;
}
