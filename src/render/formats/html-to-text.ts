import { decodeHTML } from 'entities/decode';
import { type Bytes, fromUnicode, toUnicode } from '../../text/bytes.ts';

const TAG = /<[a-z/!][^<>]*>/gi;

/** What a reader sees of a line of HTML, in valid UTF-8. */
export const htmlToText = (html: Bytes): Bytes => fromUnicode(decodeHTML(toUnicode(html.replace(TAG, ''))));
