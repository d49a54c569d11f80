import { type ByteSet, complement, POSIX_SETS, range, single, withBothCases } from './byte-set.ts';
import { readByteEscape, readSetEscape } from './escapes.ts';
import type { Scanner } from './scanner.ts';

/** After a `[`: `:name:]`, or one of the collating forms `.a.]` and `=a=]`. */
const POSIX_FORM = /([:.=])((?:\\[\]\\]|(?!\\[\]\\]|\[\1)[^\]])*?)\1\]/y;

function readPosixSet(scanner: Scanner): ByteSet | undefined {
  const [, mark, text = ''] = scanner.match(POSIX_FORM) ?? [];
  if (mark === undefined) return undefined;
  if (mark !== ':') throw scanner.unsupported(`the collating element [${mark}${text}${mark}]`);
  const set = POSIX_SETS.get(text.replace(/^\^/, ''));
  if (set === undefined) throw scanner.error(`there is no class [:${text}:]`);
  const cased = applyCase(scanner, set);
  return text.startsWith('^') ? complement(cased) : cased;
}

export const applyCase = (scanner: Scanner, set: ByteSet): ByteSet =>
  scanner.flags.has('i') ? withBothCases(set) : set;

/** A byte's code, which may begin or end a range, or a set, which may not. */
function readMember(scanner: Scanner): number | ByteSet {
  if (scanner.atEnd) throw scanner.error('a [ has no closing ]');
  const char = scanner.next();
  if (scanner.isQuoting) return char.charCodeAt(0);
  if (char === '[') return readPosixSet(scanner) ?? char.charCodeAt(0);
  if (char !== '\\') return char.charCodeAt(0);
  if (scanner.take('b')) return 8;
  if (scanner.sees('g')) return scanner.next().charCodeAt(0);
  return readSetEscape(scanner) ?? readByteEscape(scanner);
}

function skipIgnored(scanner: Scanner): void {
  const takeBlank = (): boolean => !scanner.isQuoting && scanner.flags.has('xx') && !!scanner.match(/[ \t]/y);
  while (scanner.takeQuoteMark() || takeBlank());
}

function takeSyntax(scanner: Scanner, char: string): boolean {
  skipIgnored(scanner);
  return !scanner.isQuoting && scanner.take(char);
}

function readRange(scanner: Scanner): ByteSet {
  const first = readMember(scanner);
  if (typeof first === 'bigint') {
    if (scanner.sees(/-[^\]]/y)) throw scanner.error('a range cannot begin with a class');
    return first;
  }
  if (!takeSyntax(scanner, '-')) return applyCase(scanner, single(first));
  skipIgnored(scanner);
  if (!scanner.isQuoting && scanner.sees(']')) return applyCase(scanner, single(first) | single(0x2d));
  const last = readMember(scanner);
  if (typeof last === 'bigint') throw scanner.error('a range cannot end with a class');
  if (last < first) throw scanner.error('a range runs backwards');
  return applyCase(scanner, range(first, last));
}

/** After a `[`: the bytes that the class matches. A `]` that comes first is a member. */
export function readClass(scanner: Scanner): ByteSet {
  if (scanner.sees(POSIX_FORM)) throw scanner.error('a POSIX class belongs inside a class, as in [[:alpha:]]');
  const isNegated = takeSyntax(scanner, '^');
  skipIgnored(scanner);
  let set = readRange(scanner);
  while (!takeSyntax(scanner, ']')) set |= readRange(scanner);
  return isNegated ? complement(set) : set;
}
