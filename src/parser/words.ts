import { type Bytes, isSpace } from '../text/bytes.ts';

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

/** By hand: a regular expression with alternatives would overflow its stack on a very long word. */
function endOfQuoted(text: Bytes, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === '\\' ? 2 : 1;
  // A quote that never closes takes the rest of the line.
  return Math.min(at + 1, text.length);
}

const BARE = /[^ \t-\r]+/y;

function readWord(text: Bytes, start: number): RawWord {
  if (text[start] === '"' || text[start] === "'") {
    const end = endOfQuoted(text, start);
    return { value: unquote(text.slice(start, end)), start, end };
  }
  BARE.lastIndex = start;
  BARE.test(text);
  return { value: text.slice(start, BARE.lastIndex).replaceAll('\\\\', '\\'), start, end: BARE.lastIndex };
}

/** Splits arguments into words, with their offsets in `text`. */
export function scanWords(text: Bytes): RawWord[] {
  const words: RawWord[] = [];
  for (let at = 0; at < text.length;) {
    if (isSpace(text.charCodeAt(at))) at++;
    else {
      const word = readWord(text, at);
      words.push(word);
      at = word.end;
    }
  }
  return words;
}

export const splitWords = (text: Bytes): Bytes[] => scanWords(text).map((word) => word.value);
