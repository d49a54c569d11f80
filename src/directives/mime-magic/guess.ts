/** What Apache guesses of a file that matches no rule. */
import { type Bytes, splitOnce } from '../../text/bytes.ts';

const TELLTALES = {
  'text/html': '<html> <HTML> <head> <HEAD> <title> <TITLE> <h1> <H1> <!--',
  'text/plain': `/* #include char The the double extern float real struct union CFLAGS LDFLAGS all: .PRECIOUS .ascii
    .asciiz .byte .even .globl clr (input, dcl`,
  'message/rfc822': 'Received: >From Return-Path: Cc:',
  'message/news': 'Newsgroups: Path: Organization:',
};

const TYPE_BY_WORD: ReadonlyMap<Bytes, Bytes> = new Map(
  Object.entries(TELLTALES).flatMap(([type, words]) => words.split(/\s+/).map((word) => [word, type] as const)),
);

const TROFF_REQUEST = /^\.[ \t-\r]*[a-z0-9\\][a-z0-9]/i;
const FORTRAN_COMMENT = /^c[ \t-\r]/i;
const WORD_SAMPLE_BYTES = 1024;
const TAR_HEADER_BYTES = 512;
const TAR_CHECKSUM = { start: 148, end: 156 };

/** A tar header holds the sum of its bytes, with blanks for the sum itself. Apache does without the last byte. */
function isTar(start: Bytes): boolean {
  const digits = /^[ \t-\r]*([0-7]+)(?:[\0 \t-\r]|$)/.exec(start.slice(TAR_CHECKSUM.start, TAR_CHECKSUM.end))?.[1];
  if (start.length < TAR_HEADER_BYTES - 1 || digits === undefined) return false;
  const header =
    start.slice(0, TAR_CHECKSUM.start).padEnd(TAR_CHECKSUM.end) + start.slice(TAR_CHECKSUM.end, TAR_HEADER_BYTES);
  return Buffer.from(header, 'latin1').reduce((sum, byte) => sum + byte, 0) === parseInt(digits, 8);
}

function typeByWords(start: Bytes): Bytes | undefined {
  const words = splitOnce(start.slice(0, WORD_SAMPLE_BYTES), '\0')[0].split(/[ \t\n\r\f]+/);
  return TYPE_BY_WORD.get(words.find((word) => TYPE_BY_WORD.has(word)) ?? '');
}

export function guessType(start: Bytes): Bytes | undefined {
  if (TROFF_REQUEST.test(start)) return 'application/x-troff';
  if (FORTRAN_COMMENT.test(start)) return 'text/plain';
  return typeByWords(start) ?? (isTar(start) ? 'application/x-tar' : undefined);
}
