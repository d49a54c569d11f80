/** Spells out what things are sorted by, as bytes whose plain order is the wanted one. */
import { type Bytes, isSpace } from './bytes.ts';

const ZERO = 48;
const SIGN_BIT = 0x80;
const LONGEST_SHORT_NUMBER = 8;
const USUAL_KEY_BYTES = 32;

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

function endOfDigits(text: Bytes, start: number): number {
  let end = start + 1;
  while (end < text.length && isDigit(text.charCodeAt(end))) end++;
  return end;
}

/**
 * Numbered keys in one array. A key is built from parts, the one that counts most first. Each part shows where it ends,
 * so no key is the start of a longer one.
 */
export class SortKeys {
  private bytes: Buffer;
  private readonly starts: Uint32Array;
  private count = 0;
  private used = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity * USUAL_KEY_BYTES);
    this.starts = new Uint32Array(capacity + 1);
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.used++] = byte;
  }

  /** It must not be negative. */
  addNumber(value: number): void {
    this.reserve(Float64Array.BYTES_PER_ELEMENT);
    this.used = this.bytes.writeDoubleBE(value, this.used);
  }

  /** A text ends at a NUL, as it does for Apache. */
  addText(text: Bytes): void {
    this.reserve(text.length + 1);
    for (let at = 0; at < text.length && text.charCodeAt(at) !== 0; at++) this.bytes[this.used++] = text.charCodeAt(at);
    this.bytes[this.used++] = 0;
  }

  /** In the order of `VersionSort`: runs of digits compare by value, and white space is ignored. */
  addVersion(text: Bytes): void {
    this.reserve(2 * text.length + 1);
    for (let at = 0; at < text.length && text.charCodeAt(at) !== 0;) {
      const code = text.charCodeAt(at);
      if (isDigit(code)) at = this.addDigits(text, at);
      else {
        if (!isSpace(code)) this.addSigned(code);
        at++;
      }
    }
    this.addSigned(0);
  }

  endKey(): void {
    this.starts[++this.count] = this.used;
  }

  lengthOf(key: number): number {
    return (this.starts[key + 1] ?? 0) - (this.starts[key] ?? 0);
  }

  byteOf(key: number, at: number): number {
    return this.bytes[(this.starts[key] ?? 0) + at] ?? 0;
  }

  /** Of two keys that are alike before `from`. */
  compare(a: number, b: number, from = 0): number {
    for (let at = from, length = this.lengthOf(a); at < length; at++) {
      const difference = this.byteOf(a, at) - this.byteOf(b, at);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** Apache compares signed bytes here, so those above 0x7f sort even before the end of a name. */
  private addSigned(code: number): void {
    this.bytes[this.used++] = code ^ SIGN_BIT;
  }

  /** Returns where they end. A number with a leading zero is read as a fraction: 1.001 < 1.01 < 1.1. */
  private addDigits(text: Bytes, start: number): number {
    const end = endOfDigits(text, start);
    const isFraction = text.charCodeAt(start) === ZERO;
    if (!isFraction) this.addLength(end - start);
    for (let at = start; at < end; at++) this.addSigned(text.charCodeAt(at));
    if (isFraction) this.addSigned(0);
    return end;
  }

  /** In digits from 1 up, so that a number keeps its place among other characters, and after every fraction. */
  private addLength(length: number): void {
    let rest = length;
    for (; rest > LONGEST_SHORT_NUMBER; rest -= LONGEST_SHORT_NUMBER) this.addSigned(ZERO + 9);
    this.addSigned(ZERO + rest);
  }

  private reserve(length: number): void {
    if (this.used + length <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.used + length));
    this.bytes.copy(larger, 0, 0, this.used);
    this.bytes = larger;
  }
}

export function compareVersions(a: Bytes, b: Bytes): number {
  const keys = new SortKeys(2);
  for (const text of [a, b]) {
    keys.addVersion(text);
    keys.endKey();
  }
  return keys.compare(0, 1);
}
