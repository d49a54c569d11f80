/** What the attributes `encoding` and `decoding` can name. */
import { type Bytes, fromBuffer, splitOnce, toBuffer } from '../../text/bytes.ts';
import { escapeHtml, escapePath, percentDecode, percentEncode } from '../../text/escape.ts';

/** The entities of the Latin-1 letters, from 0xc0 on. Apache knows none of the signs. */
const LETTERS = `Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml
  ETH Ntilde Ograve Oacute Ocirc Otilde Ouml - Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig
  agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml
  eth ntilde ograve oacute ocirc otilde ouml - oslash ugrave uacute ucirc uuml yacute thorn yuml`.split(/\s+/);

const ENTITIES = new Map<Bytes, Bytes>([
  ...Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"' }),
  ...LETTERS.map((name, index) => [name, String.fromCharCode(0xc0 + index)] as const),
]);

/** Anything but a printable byte, given in decimal, is dropped. */
function decodeNumber(digits: Bytes): Bytes {
  const char = /^\d+$/.test(digits) && Number(digits) < 256 ? String.fromCharCode(Number(digits)) : '';
  return /[\t\n -~\xa1-\xff]/.test(char) ? char : '';
}

export const decodeEntities = (text: Bytes): Bytes =>
  text.replace(/&(?:#([^;&]*)|(\w+));/g, (entity, digits: Bytes | undefined, name: Bytes) =>
    digits === undefined ? (ENTITIES.get(name) ?? entity) : decodeNumber(digits),
  );

/** Apache's values end at a NUL. */
const beforeNul = (text: Bytes): Bytes => splitOnce(text, '\0')[0];

export type Codings = ReadonlyMap<Bytes, (text: Bytes) => Bytes>;

export const ENCODINGS: Codings = new Map([
  ['none', (text: Bytes) => text],
  ['url', escapePath],
  ['urlencoded', (text) => percentEncode(text, /[^\w.*\- ]/g).replaceAll(' ', '+')],
  ['entity', escapeHtml],
  ['base64', (text) => toBuffer(text).toString('base64')],
]);

export const DECODINGS: Codings = new Map([
  ['none', (text: Bytes) => text],
  ['url', (text) => beforeNul(percentDecode(text))],
  ['urlencoded', (text) => beforeNul(percentDecode(text.replaceAll('+', ' ')))],
  ['entity', decodeEntities],
  ['base64', (text) => beforeNul(fromBuffer(Buffer.from(text.replace(/[^a-z0-9+/].*/is, ''), 'base64')))],
]);
