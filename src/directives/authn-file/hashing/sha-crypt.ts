/**
 * SHA-256 and SHA-512 crypt, after https://www.akkadia.org/drepper/SHA-crypt.txt. Not from the package unixcrypt, which
 * takes no bytes, and goes wrong when a password's length is a multiple of the digest's.
 */
import { createHash } from 'node:crypto';
import { type Bytes, toBuffer } from '../../../text/bytes.ts';

const DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const DEFAULT_ROUNDS = 5000;
const NOTHING = Buffer.alloc(0);

type Algorithm = 'sha256' | 'sha512';

function stretch(algorithm: Algorithm, password: Buffer, salt: Buffer, rounds: number): Buffer {
  const digest = (parts: readonly Buffer[]): Buffer =>
    parts.reduce((hash, part) => hash.update(part), createHash(algorithm)).digest();
  const digestOfCopies = (part: Buffer, count: number): Buffer => digest(Array<Buffer>(count).fill(part));

  const alternate = digest([password, salt, password]);
  const byLengthBits: Buffer[] = [];
  for (let bits = password.length; bits > 0; bits >>= 1) byLengthBits.push(bits & 1 ? alternate : password);
  let result = digest([password, salt, Buffer.alloc(password.length, alternate), ...byLengthBits]);

  const p = Buffer.alloc(password.length, digestOfCopies(password, password.length));
  const s = Buffer.alloc(salt.length, digestOfCopies(salt, 16 + result.readUInt8(0)));
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round % 2 ? [p, result] : [result, p];
    result = digest([first, round % 3 ? s : NOTHING, round % 7 ? p : NOTHING, last]);
  }
  return result;
}

/** Each group takes a byte from each third of the digest, in an order that turns from one group to the next. */
function byteGroups(algorithm: Algorithm): number[][] {
  const [third, turn, tail] = algorithm === 'sha256' ? [10, 2, [31, 30]] : [21, 1, [63]];
  const group = (index: number): number[] => [0, 1, 2].map((place) => index + ((place + index * turn) % 3) * third);
  return [...Array.from({ length: third }, (_, index) => group(index)), tail];
}

function encodeGroup(digest: Buffer, group: readonly number[]): Bytes {
  const value = group.reduce((sum, index) => (sum << 8) | digest.readUInt8(index), 0);
  return Array.from({ length: group.length + 1 }, (_, place) => DIGITS.charAt((value >> (6 * place)) & 63)).join('');
}

/** `hash` is `$5$` or `$6$`, perhaps `rounds=N$`, the salt, `$`, and the digest. */
export function shaCryptLike(password: Bytes, hash: Bytes): Bytes {
  const [setting = '', rounds = DEFAULT_ROUNDS, salt = ''] = /^\$.\$(?:rounds=(\d+)\$)?([^$]*)\$/.exec(hash) ?? [];
  const algorithm = hash.startsWith('$5$') ? 'sha256' : 'sha512';
  const digest = stretch(algorithm, toBuffer(password), toBuffer(salt), Number(rounds));
  return byteGroups(algorithm).reduce((text, group) => text + encodeGroup(digest, group), setting);
}
