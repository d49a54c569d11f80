import { type Bytes, fromUnicode } from '../../text/bytes.ts';

const SPECIAL = /[&<>"']/;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
const NAMED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' }));
const LAST_CODE_POINT = 0x10ffff;

/** Unlike Apache's own escape it takes the apostrophe too, since a template may quote its attributes with that. */
export const escapeValue = (text: Bytes): Bytes =>
  SPECIAL.test(text) ? text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char) : text;

function decodeEntity(entity: Bytes, name: Bytes): Bytes {
  if (!name.startsWith('#')) return NAMED.get(name) ?? entity;
  const code = Number(name.replace(/^#x/i, '0x').replace('#', ''));
  return code > 0 && code <= LAST_CODE_POINT ? fromUnicode(String.fromCodePoint(code)) : entity;
}

export const decodeEntities = (text: Bytes): Bytes => text.replace(/&(#?\w{1,8});/g, decodeEntity);

/** The text of some HTML. It must be escaped again. */
export const withoutMarkup = (markup: Bytes): Bytes => decodeEntities(markup.replace(/<[^<>]*>/g, ''));
