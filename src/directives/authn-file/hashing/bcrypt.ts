import { bcrypt } from 'hash-wasm';
import { type Bytes, toBuffer } from '../../../text/bytes.ts';

const BCRYPT_DIGITS = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MAX_PASSWORD_BYTES = 72;

/** `hash` is `$2y$COST$`, 22 digits of salt, and the digest. */
export async function bcryptLike(password: Bytes, hash: Bytes): Promise<Bytes> {
  const salt = hash.slice(7, 29).replace(/./g, (digit) => BASE64_DIGITS.charAt(BCRYPT_DIGITS.indexOf(digit)));
  const computed = await bcrypt({
    // The library refuses an empty password. bcrypt repeats the password and its closing NUL, so one NUL is the same.
    password: toBuffer(password.slice(0, MAX_PASSWORD_BYTES) || '\0'),
    salt: Buffer.from(salt, 'base64'),
    costFactor: Number(hash.slice(4, 6)),
  });
  // The variants 2a, 2b and 2y differ only in name.
  return hash.slice(0, 4) + computed.slice(4);
}
