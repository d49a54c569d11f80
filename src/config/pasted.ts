/** Finds the lines that do not say what they seem to say. They are read as Apache reads them, and never mended. */
import { SplicedText } from '../parser/spliced-text.ts';
import { lexer } from '../parser/tokens.ts';
import type { Span } from '../parser/tree.ts';
import { scanWords } from '../parser/words.ts';
import { type Bytes, trim } from '../text/bytes.ts';
import type { Place, Source } from './diagnostic.ts';
import { findLookAlike, isUtf8Text, mayHaveLookAlikes, type Sighting } from './look-alikes.ts';

/** More than this many in one file tell nothing new. */
const MAX_FINDINGS = 100;

/** Their quoted words are for people to read, and name no file or user. */
const PROSE_DIRECTIVES =
  /^(AddAlt|AddDescription|AuthName|Define|Error|Header|IndexHeadInsert|LogFormat|RequestHeader|SetEnv|SSI)/i;

export interface Finding {
  readonly code: 'pasted-character' | 'legacy-encoding' | 'stray-carriage-return';
  /** Goes on from "the line has". */
  readonly description: string;
  readonly place: Place;
  /** The whole line, with its continuations. */
  readonly line: Span;
  readonly isTag: boolean;
}

/** A place that is no node of the tree. */
export const placeAt = (source: Source, span: Span): Place => ({
  source,
  node: { kind: 'directive', name: '', rawArgs: '', args: [], ...span },
});

const isQuoted = (word: Bytes): boolean => /^(["']).*\1$/s.test(word);

/** The line with the inside of its quoted words blanked, so that offsets stay. */
function withoutQuoted(line: Bytes): Bytes {
  let result = '';
  for (const { start, end } of scanWords(line)) {
    const word = line.slice(start, end);
    result += line.slice(result.length, start) + (isQuoted(word) ? '"'.repeat(word.length) : word);
  }
  return result;
}

/** Apostrophes, dashes and joiners are at home inside a name such as `l’été–2024.txt`. */
function isOutOfPlace({ kind, start, end }: Sighting, line: Bytes): boolean {
  const opensWord = /^$|[ \t=(!,["]/.test(line.charAt(start - 1));
  const closesWord = /^$|[ \t),\]"]/.test(line.charAt(end));
  if (kind === 'apostrophe' || kind === 'dash') return opensWord;
  return kind === 'quote' || kind === 'joiner' ? opensWord || closesWord : true;
}

function findPasted(line: Bytes): Sighting | undefined {
  // The quotes of an expression hold code, not text.
  const bare = /^<(else)?if[ \t]/i.test(line) ? line : withoutQuoted(line);
  const isProse = PROSE_DIRECTIVES.test(line);
  return findLookAlike(line, (sighting) =>
    bare[sighting.start] === '"' ? !isProse && sighting.kind === 'invisible' : isOutOfPlace(sighting, line),
  );
}

type Remark = Pick<Finding, 'code' | 'description'> & Pick<Sighting, 'start' | 'end'>;

function remarkOn(line: Bytes): Remark | undefined {
  const pasted = findPasted(line);
  if (pasted) return { ...pasted, code: 'pasted-character' };
  if (isUtf8Text(PROSE_DIRECTIVES.test(line) ? withoutQuoted(line) : line)) return undefined;
  const description = 'bytes that are not UTF-8: they match only names in the same code page';
  return { code: 'legacy-encoding', description, start: 0, end: line.length };
}

/** An editor shows what follows it as a line of its own; to Apache the comment goes on. */
function findHiddenLine(source: Source): Finding[] {
  if (!/\r[^\r\n]/.test(source.text)) return [];
  const index = source.text.split('\n').findIndex((line) => /^[ \t]*#[^\r]*\r[ \t\r]*[^ \t\r#]/.test(line));
  const position = { line: index + 1, column: 1 };
  const line = { start: position, end: position };
  const description = 'a CR inside a comment, so what follows it is not read: end the line with LF';
  const place = placeAt(source, line);
  return index === -1 ? [] : [{ code: 'stray-carriage-return', description, place, line, isTag: false }];
}

/** At most one for each line. */
export function findingsIn(source: Source): Finding[] {
  const findings = findHiddenLine(source);
  if (!mayHaveLookAlikes(source.text)) return findings;
  const spliced = new SplicedText(source.text);
  for (const { image, startOffset: at } of lexer.tokenize(spliced.text).tokens) {
    const text = trim(image);
    const isTag = /^[^\w#]*</.test(text);
    const remark = mayHaveLookAlikes(text) ? remarkOn(isTag ? text.replace(/>$/, '') : text) : undefined;
    if (!remark) continue;
    const place = placeAt(source, spliced.span(at + remark.start, at + remark.end));
    const line = spliced.span(at, at + text.length);
    if (findings.push({ code: remark.code, description: remark.description, place, line, isTag }) >= MAX_FINDINGS)
      break;
  }
  return findings;
}
