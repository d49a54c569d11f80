// Turns what a server said into the text that is recorded, without what may differ between servers or runs.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';

const UNRECORDED = /^(date|server|connection|keep-alive|content-length|transfer-encoding)$/;
const TEN_YEARS_S = 315_360_000;

function unpack({ headers, body }) {
  const encoding = headers['content-encoding']?.at(-1) ?? '';
  try {
    return (
      /gzip$/.test(encoding) ? gunzipSync(body) : /br$/.test(encoding) ? brotliDecompressSync(body) : body
    ).toString('latin1');
  } catch {
    // Only its name says that it is packed.
    return body.toString('latin1');
  }
}

function headerValue(name, values, { date }) {
  if (name === 'allow') return values.join(',').split(',').sort().join(',');
  const seconds = name === 'expires' ? (Date.parse(values[0]) - Date.parse(date?.[0])) / 1000 : NaN;
  return seconds >= -1 && seconds <= TEN_YEARS_S ? `Date + ${Math.round(seconds / 10) * 10} s` : values.join(' | ');
}

export function describeResponse(response, root, port) {
  const { status, headers } = response;
  const fields = Object.entries(headers)
    .filter(([name]) => !UNRECORDED.test(name))
    .map(([name, values]) => `${name}: ${headerValue(name, values, headers)}`.trimEnd());
  const content = unpack(response);
  const body = new RegExp(`<title>${status} `).test(content) ? '(status page)' : content;
  const boundary = /boundary=(\w+)/.exec(headers['content-type'])?.[1] ?? '{boundary}';
  return [status, ...fields.sort(), ...(body === '' ? [] : ['', body])]
    .join('\n')
    .replaceAll(boundary, '{boundary}')
    .replaceAll(root, '{root}')
    .replace(new RegExp(`(?<=:|Port )${port}\\b`, 'g'), '{port}')
    .replace(/(?<=<address>).*?(?= Server at )/, '{product}')
    .replace(/[^\n -~]| $/gm, (byte) => `\\x{${byte.charCodeAt(0).toString(16).padStart(2, '0')}}`);
}

/** Lines of the main file count from the question's first, which comes after `linesBefore` others. */
export function describeVerdict(error, root, linesBefore) {
  if (!error) return 'accepted';
  const { file, line } = error;
  if (!line) return 'rejected';
  return `rejected at line ${file === `${root}/httpd.conf` ? line - linesBefore : `${line} of ${file.replace(`${root}/`, '')}`}`;
}
