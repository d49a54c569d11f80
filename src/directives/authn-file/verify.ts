/** Compares a password with a stored hash. */
import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import desCrypt from 'unix-crypt-td-js';
import type { Exchange } from '../../request/exchange.ts';
import { BoundedCache } from '../../text/bounded-cache.ts';
import { type Bytes, toBuffer } from '../../text/bytes.ts';
import { lazy } from '../../text/lazy.ts';
import { slowSchemeOf } from './hashing/job.ts';
import { hashInWorker } from './hashing/pool.ts';

const DES_HASH = /^[./0-9A-Za-z]{13}$/;
const PROOF_BYTES = 128;

/**
 * A browser sends the password with every request, so a match is remembered, under a keyed digest of the password and
 * the hash. An edit to the file changes the hash, and so the key.
 */
const matches = new BoundedCache<string, true>(10_000 * PROOF_BYTES);
const secret = lazy(() => randomBytes(32));

/** In constant time. A hash's length is no secret. */
const isSame = (a: Bytes, b: Bytes): boolean => a.length === b.length && timingSafeEqual(toBuffer(a), toBuffer(b));

const digest = (algorithm: string, text: Bytes, encoding: 'base64' | 'hex'): Bytes =>
  createHash(algorithm).update(text, 'latin1').digest(encoding);

export const matchesDigest = (text: Bytes, md5: Bytes): boolean => isSame(digest('md5', text, 'hex'), md5);

function matchesSlowHash(exchange: Exchange, password: Bytes, hash: Bytes): boolean | Error {
  const proof = createHmac('sha256', secret()).update(`${hash}:${password}`, 'latin1').digest('base64');
  if (matches.get(proof)) return true;
  const computed = exchange.waitFor(`hash ${proof}`, () => hashInWorker({ password, hash }, () => !exchange.hasEnded));
  if (computed instanceof Error) return computed;
  if (!isSame(computed, hash)) return false;
  matches.set(proof, true, PROOF_BYTES);
  return true;
}

function compare(exchange: Exchange, password: Bytes, hash: Bytes): boolean | Error | undefined {
  if (hash.startsWith('{SHA}')) return isSame(`{SHA}${digest('sha1', password, 'base64')}`, hash);
  if (DES_HASH.test(hash)) return isSame(desCrypt([...toBuffer(password)], hash), hash);
  return slowSchemeOf(hash) && matchesSlowHash(exchange, password, hash);
}

/** Undefined if `hash` is of no known kind: as in Apache on Unix, a password in plain text is not one. */
export const matchesHash = (exchange: Exchange, password: Bytes, hash: Bytes): boolean | Error | undefined =>
  exchange.once(`password ${hash}:${password}`, () => compare(exchange, password, hash));
