// Sites whose listings come from a template, and small media files for them.
import fs from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { serveSite } from '../../support/library.js';

const TYPES = 'AddType image/gif .gif\nAddType image/png .png\nAddType image/jpeg .jpg\nAddType text/plain .txt';

export const echo = (name, more = '') => `<!--#echo var="${name}" ${more}-->`;
export const each = (list, body) => `<!--#for var="${list}"-->${body}<!--#endfor-->`;
export const when = (name, yes, no = '') => `<!--#if var="${name}"-->${yes}<!--#else-->${no}<!--#endif-->`;

/** `files` are in the document root. `page(path)` gives the decoded text of a response. */
export async function templateSite(template, files = {}, conf = '') {
  const inRoot = Object.entries(files).map(([name, content]) => [`www/${name}`, content]);
  const site = await serveSite(`Options Indexes FollowSymLinks\n${TYPES}\nIndexTemplate list.tpl\n${conf}`, {
    'list.tpl': template,
    ...Object.fromEntries(inRoot),
  });
  return {
    ...site,
    page: async (path = '/', request = undefined) => (await site.get(path, request)).body.toString(),
    setTime: (name, date) => fs.utimesSync(`${site.root}/www/${name}`, date, date),
  };
}

export const render = async (template, files, conf) => (await templateSite(template, files, conf)).page();

const bytes = (text) => Buffer.from(text, 'latin1');

function number(value, length, order = 'BE') {
  const buffer = Buffer.alloc(length);
  buffer[`writeUInt${order}`](value, 0, length);
  return buffer;
}

/** The header of a GIF with 256 colours. */
export const gif = (width, height) =>
  Buffer.concat([bytes('GIF89a'), number(width, 2, 'LE'), number(height, 2, 'LE'), bytes('\xf7\0\0')]);

/** MPEG 1.0 Layer II, 128 kbit/s, 44,100 Hz, stereo, original. */
export function mpegFrames(seconds) {
  const frame = Buffer.concat([bytes('\xff\xfd\x80\x04'), Buffer.alloc(413)]);
  return Buffer.alloc(seconds * 16_000, frame);
}

export function id3v1({ title, artist, album, year, comment, genre }) {
  const field = (text, length) => text.padEnd(length, '\0');
  const texts = [title, artist, album].map((text) => field(text, 30)).join('');
  return Buffer.concat([bytes(`TAG${texts}${year}${field(comment, 30)}`), Buffer.of(genre)]);
}

/** A short ID3v2.3 tag of text frames, in UTF-16. */
export function id3v2(frames) {
  const body = Buffer.concat(
    Object.entries(frames).flatMap(([id, text]) => {
      const value = Buffer.concat([bytes('\x01\xff\xfe'), Buffer.from(text, 'utf16le')]);
      return [bytes(id), number(value.length, 4), bytes('\0\0'), value];
    }),
  );
  return Buffer.concat([bytes('ID3\x03\0\0\0\0'), Buffer.of(body.length >> 7, body.length & 0x7f), body]);
}

/** An archive of one file, without a checksum. */
export function zip(name, content) {
  const little = (...pairs) => Buffer.concat(pairs.map(([value, length]) => number(value, length, 'LE')));
  const packed = deflateRawSync(content);
  const about = little(
    [20, 2],
    [0, 2],
    [8, 2],
    [0, 4],
    [0, 4],
    [packed.length, 4],
    [content.length, 4],
    [name.length, 4],
  );
  const local = Buffer.concat([bytes('PK\x03\x04'), about, bytes(name), packed]);
  const central = Buffer.concat([bytes('PK\x01\x02\x14\0'), about, Buffer.alloc(14), bytes(name)]);
  const end = little([0, 4], [1, 2], [1, 2], [central.length, 4], [local.length, 4], [0, 2]);
  return Buffer.concat([local, central, bytes('PK\x05\x06'), end]);
}
