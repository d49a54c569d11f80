import { randomBytes } from 'node:crypto';
import type { Bytes } from '../text/bytes.ts';
import { type Body, concatBodies, textBody } from './body.ts';
import { rangeStillApplies } from './conditions.ts';
import { coreSettings } from './core-settings.ts';
import { fullContentType } from './reply.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

/** Both ends are included. */
interface Range {
  first: number;
  last: number;
}

const MAX_OFFSET = 2n ** 63n - 1n;

/** Undefined if the header is malformed, as even a space makes it. Ranges that lie past the end are left out. */
function parseRanges(header: Bytes, length: number): Range[] | undefined {
  if (!/^bytes=[^,]/i.test(header)) return undefined;
  const ranges: Range[] = [];
  for (const part of header.slice('bytes='.length).split(',').filter(Boolean)) {
    const [, from, to = ''] = /^(\d*)-(\d*)$/.exec(part) ?? [];
    if (from === undefined || BigInt(from) > MAX_OFFSET || BigInt(to) > MAX_OFFSET) return undefined;
    if (from === '' ? !Number(to) : to !== '' && Number(to) < Number(from)) return undefined;
    const first = from === '' ? Math.max(0, length - Number(to)) : Number(from);
    const last = from === '' || to === '' ? length - 1 : Math.min(Number(to), length - 1);
    if (first < length) ranges.push({ first, last });
  }
  return ranges;
}

/** Joins each range to the one before it, where they touch. Undefined if the client asks for more than is allowed. */
function coalesce(request: Request, ranges: readonly Range[], length: number): Range[] | undefined {
  const joined: Range[] = [];
  let overlaps = 0;
  let reversals = 0;
  for (const { first, last } of ranges) {
    const open = joined.at(-1);
    if (open && first <= open.last + 1 && last >= open.first - 1) {
      overlaps++;
      if (first < open.first) reversals++;
      open.first = Math.min(open.first, first);
      open.last = Math.max(open.last, last);
    } else joined.push({ first, last });
  }
  const { maxRanges, maxRangeOverlaps, maxRangeReversals } = request.settings.of(coreSettings);
  const total = joined.reduce((sum, { first, last }) => sum + last - first + 1, 0);
  const isExcessive =
    joined.length > maxRanges || overlaps > maxRangeOverlaps || reversals > maxRangeReversals || total > length;
  return isExcessive ? undefined : joined;
}

const contentRange = ({ first, last }: Range, length: number): Bytes => `bytes ${first}-${last}/${length}`;

function multipart(request: Request, ranges: readonly Range[], length: number, take: (range: Range) => Body): Body {
  const boundary = randomBytes(8).toString('hex');
  const type = fullContentType(request);
  const head = `\r\n--${boundary}\r\n${type === undefined ? '' : `Content-type: ${type}\r\n`}`;
  request.contentType = `multipart/byteranges; boundary=${boundary}`;
  const parts = ranges.flatMap((range) => [
    textBody(`${head}Content-range: ${contentRange(range, length)}\r\n\r\n`),
    take(range),
  ]);
  return concatBodies([...parts, textBody(`\r\n--${boundary}--\r\n`)]);
}

/** The parts of `body` that the `Range` header asks for; all of it where that header does not apply. */
export function selectRanges(request: Request, body: Body): Body | Status {
  const header = request.headersIn.get('Range');
  const { length, slice } = body;
  if (header === undefined || request.status !== 200 || !length || !slice || !rangeStillApplies(request)) return body;
  const asked = parseRanges(header, length);
  const ranges = asked && coalesce(request, asked, length);
  if (!ranges) return body;
  const [only] = ranges;
  if (!only) return 416;

  const take = ({ first, last }: Range): Body => slice(first, last + 1);
  request.status = 206;
  if (ranges.length > 1) return multipart(request, ranges, length, take);
  request.headersOut.set('Content-Range', contentRange(only, length));
  return take(only);
}
