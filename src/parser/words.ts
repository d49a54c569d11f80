import { createToken, Lexer } from 'chevrotain';
import type { Bytes } from '../text/bytes.ts';
import { skipValidations } from './validation.ts';

/** Written by hand: a regular expression with alternatives would overflow its stack on a very long word. */
function matchQuoted(text: string, start: number): [string] | null {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") return null;
  let at = start + 1;
  while (at < text.length && text[at] !== quote) at += text[at] === '\\' ? 2 : 1;
  // A quote that never closes takes the rest of the line.
  return [text.slice(start, at + 1)];
}

const Blank = createToken({ name: 'Blank', pattern: /[ \t\n\v\f\r]+/, group: Lexer.SKIPPED });
const Quoted = createToken({ name: 'Quoted', pattern: matchQuoted, line_breaks: false, start_chars_hint: ['"', "'"] });
const Bare = createToken({ name: 'Bare', pattern: /[^ \t\n\v\f\r]+/ });

const lexer = new Lexer([Blank, Quoted, Bare], { positionTracking: 'onlyOffset', safeMode: true, skipValidations });

export interface RawWord {
  readonly value: Bytes;
  readonly start: number;
  readonly end: number;
}

/** A backslash escapes only another backslash and the word's own quote; before anything else it stays. */
function unquote(image: Bytes): Bytes {
  const quote = image.charAt(0);
  return image.slice(1).replace(/\\(.)|["']$/gs, (match, escaped: string | undefined) => {
    if (escaped === undefined) return match === quote ? '' : match;
    return escaped === '\\' || escaped === quote ? escaped : match;
  });
}

/** Splits arguments into words, with their offsets in `text`. */
export function scanWords(text: Bytes): RawWord[] {
  return lexer.tokenize(text).tokens.map(({ image, startOffset, tokenType }) => ({
    value: tokenType === Quoted ? unquote(image) : image.replaceAll('\\\\', '\\'),
    start: startOffset,
    end: startOffset + image.length,
  }));
}

export const splitWords = (text: Bytes): Bytes[] => scanWords(text).map((word) => word.value);
