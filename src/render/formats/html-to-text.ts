import { type Bytes, fromUnicode, toUnicode } from '../../text/bytes.ts';

const TAG = /<[a-z/!][^<>]*>/gi;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"' };

const decodeHTML = (html: string): string =>
  html.replace(/&(amp|lt|gt|quot);/g, (entity, name: string) => ENTITIES[name] ?? entity);

/** What a reader sees of a line of HTML, in valid UTF-8. */
export const htmlToText = (html: Bytes): Bytes => fromUnicode(decodeHTML(toUnicode(html.replace(TAG, ''))));
