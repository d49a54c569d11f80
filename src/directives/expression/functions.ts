/** The built-in functions from text to text. */
import { createHash } from 'node:crypto';
import { type Bytes, fromBuffer, lowerCase, splitOnce, toBuffer, upperCase } from '../../text/bytes.ts';
import { escapePath, hasMalformedEscape, percentDecode } from '../../text/escape.ts';
import { readHeader, type Run } from './run.ts';

export type TextFunction = (argument: Bytes, run: Run) => Bytes | undefined;

const digest =
  (algorithm: string): TextFunction =>
  (text) =>
    createHash(algorithm).update(toBuffer(text)).digest('hex');

/** An encoded slash stays encoded. */
function unescape(text: Bytes): Bytes {
  return hasMalformedEscape(text) || text.includes('%00') ? '' : text.replace(/%(?!2f)../gi, percentDecode);
}

/** Decoding stops at the first character that is not base 64, and the result at its first zero byte. */
function unbase64(text: Bytes): Bytes {
  const decoded = Buffer.from(text.replace(/[^a-z0-9+/].*/is, ''), 'base64');
  return splitOnce(fromBuffer(decoded), '\0')[0];
}

const escapeLdap = (text: Bytes): Bytes =>
  text.replace(/[^ -~]|["+,;<>\\*()]/g, (char) => `\\${toBuffer(char).toString('hex')}`);

const header: TextFunction = (name, run) => readHeader(run, name);
const note: TextFunction = (name, { request }) => request.notes.get(name);
const reqenv: TextFunction = (name, { request }) => request.env.get(name);
const osenv: TextFunction = (name, { request }) => request.site.config.environment.variables.get(name);

export const FUNCTIONS = new Map<Bytes, TextFunction>(
  Object.entries<TextFunction>({
    req: header,
    http: header,
    req_novary: (name, { request }) => request.headersIn.get(name),
    resp: (name, { request }) => request.headersOut.get(name) ?? request.errorHeadersOut.get(name),
    note,
    reqenv,
    osenv,
    env: (name, run) => note(name, run) ?? reqenv(name, run) ?? osenv(name, run),
    tolower: lowerCase,
    toupper: upperCase,
    escape: escapePath,
    unescape,
    base64: (text) => toBuffer(text).toString('base64'),
    unbase64,
    md5: digest('md5'),
    sha1: digest('sha1'),
    ldap: escapeLdap,
  }),
);
