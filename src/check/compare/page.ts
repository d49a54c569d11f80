/** Reads a listing, from either side. */
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { type Body, collect } from '../../request/body.ts';
import { type Bytes, fromBuffer, lowerCase } from '../../text/bytes.ts';
import { escapePath, percentDecode } from '../../text/escape.ts';
import type { Table } from '../../text/table.ts';
import { MAX_PAGE_BYTES, NoAnswer } from './answer.ts';

function unpack(packed: Buffer, coding: Bytes): Buffer {
  if (!/^(br|deflate|(x-)?gzip)$/.test(coding)) return packed;
  try {
    return (coding === 'br' ? brotliDecompressSync : unzipSync)(packed, { maxOutputLength: MAX_PAGE_BYTES });
  } catch {
    throw new NoAnswer(`the page is not valid ${coding}, or unpacks to more than ${MAX_PAGE_BYTES >> 20} MiB`);
  }
}

export async function readPage(body: Body, headers: Table): Promise<Bytes> {
  const whole = await collect(body, MAX_PAGE_BYTES);
  if (!whole) throw new NoAnswer(`the page is larger than ${MAX_PAGE_BYTES >> 20} MiB`);
  return fromBuffer(unpack(whole, lowerCase(headers.get('Content-Encoding') ?? '')));
}

/** One relative segment. Without `./`, a colon would make it a URL of another origin. */
const ENTRY_LINK = /<a href="(?:\.\/([^"/?#]{1,4096})|([^"/?#:]{1,4096}))(\/?)">/gi;

/** The links of `page` that lead to an entry of its own folder, each in one spelling, escaped. No other is followed. */
export function entriesOf(page: Bytes): Set<Bytes> {
  const entries = new Set<Bytes>();
  for (const [, dotted, bare = '', slash = ''] of page.matchAll(ENTRY_LINK)) {
    const name = percentDecode((dotted ?? bare).replaceAll('&amp;', '&'));
    if (!/^\.\.?$|[/\0]/.test(name)) entries.add(escapePath(name) + slash);
  }
  return entries;
}
