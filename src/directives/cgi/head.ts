/** The header lines that a script writes before its content. */
import { setLastModified } from '../../request/conditions.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, fromBuffer, leadingInteger, lowerCase, splitOnce, trim } from '../../text/bytes.ts';
import { parseHttpDate } from '../../text/http-date.ts';
import { ScriptError } from './launch.ts';
import type { Program } from './program.ts';

const MAX_LINE_BYTES = 8191;
const MAX_LINES = 1000;
const LINE_FEED = 10;

/** The server frames the response and speaks for itself, whatever a script says. */
const SERVERS_OWN = /^(connection|content-length|date|keep-alive|server|trailer|transfer-encoding|upgrade)$/i;

type Field = readonly [name: Bytes, value: Bytes];

/** Apache drops a carriage return wherever it stands. */
async function readLine(program: Program): Promise<Bytes> {
  for (let line = ''; ;) {
    const chunk = await program.read();
    if (!chunk) throw new ScriptError('its output ended before the empty line that ends the headers');
    const end = chunk.indexOf(LINE_FEED);
    line += fromBuffer(end === -1 ? chunk : chunk.subarray(0, end));
    if (line.length > MAX_LINE_BYTES) throw new ScriptError(`a header line is longer than ${MAX_LINE_BYTES} bytes`);
    if (end === -1) continue;
    program.putBack(chunk.subarray(end + 1));
    return line.replaceAll('\r', '');
  }
}

async function readFields(program: Program): Promise<Field[]> {
  const fields: Field[] = [];
  for (let line = await readLine(program); line !== ''; line = await readLine(program)) {
    const [name, value] = splitOnce(line, ':');
    if (value === undefined) throw new ScriptError(`"${line.slice(0, 60)}" is not a header line`);
    if (fields.push([name, value.replace(/^[ \t]+/, '')]) > MAX_LINES)
      throw new ScriptError(`it wrote more than ${MAX_LINES} header lines`);
  }
  return fields;
}

/** What cannot end an exchange becomes 500, and the script's content is still sent. */
function statusOf(text: Bytes): Status {
  const status = leadingInteger(text);
  return status >= 200 && status <= 999 ? status : 500;
}

function applyField(request: Request, [name, value]: Field): void {
  switch (lowerCase(name)) {
    case 'content-type':
      request.contentType = trim(value).replace(/^[^;]*/, lowerCase);
      break;
    case 'status':
      request.status = statusOf(value);
      break;
    case 'last-modified': {
      const seconds = parseHttpDate(value);
      if (seconds !== undefined) setLastModified(request, seconds * 1_000_000);
      break;
    }
    case 'content-range':
    case 'etag':
    case 'location':
      request.headersOut.set(name, value);
      break;
    case 'set-cookie':
      request.errorHeadersOut.add(name, value);
      break;
    default:
      // These go out with a status page too, and only `Header always` can change them.
      if (!SERVERS_OWN.test(name)) request.errorHeadersOut.append(name, value);
  }
}

/** Moves the script's headers into the response, and tells whether `Status` was one of them. */
export async function applyHead(request: Request, program: Program): Promise<{ hasStatus: boolean }> {
  const fields = await readFields(program);
  for (const field of fields) applyField(request, field);
  return { hasStatus: fields.some(([name]) => lowerCase(name) === 'status') };
}

/** For an `nph-` script, which writes a whole HTTP response. It is framed anew, so that it cannot pose as two. */
export async function applyWholeHead(request: Request, program: Program): Promise<void> {
  const status = /^HTTP\/\d\.\d +(\d{3})\b/.exec(await readLine(program))?.[1];
  if (status === undefined) throw new ScriptError('its output does not start with an HTTP status line');
  const fields = await readFields(program);
  if (fields.some(([name]) => lowerCase(name) === 'transfer-encoding'))
    throw new ScriptError('it uses a Transfer-Encoding of its own, which is not supported');
  Object.assign(request, {
    contentType: undefined,
    contentEncoding: undefined,
    contentLanguages: [],
    outputFilters: [],
  });
  request.status = statusOf(status);
  request.headersOut.clear();
  request.errorHeadersOut.clear();
  for (const [name, value] of fields) if (!SERVERS_OWN.test(name)) request.headersOut.add(name, value);
}
