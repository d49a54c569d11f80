/** Compares a running Apache with our pipeline. */
import type { Config } from '../../config/config.ts';
import { dropPrivileges } from '../../server/privileges.ts';
import { bracketed } from '../../text/address.ts';
import { type Bytes, fromUnicode, toBuffer } from '../../text/bytes.ts';
import { percentDecode } from '../../text/escape.ts';
import { VERSION } from '../../text/version.ts';
import { type Arrival, arrivalOf, type Corrections } from './arrival.ts';
import { Crawl, type Limits } from './crawl.ts';
import { describeVisit, printable } from './describe.ts';
import { openLocal } from './local.ts';
import { reachRemote, type RemoteOptions } from './remote.ts';
import { Tally } from './tally.ts';
import { visit } from './visit.ts';

/** The names of `headers` are in lower case. */
export type CompareOptions = Corrections & Limits & RemoteOptions;

export interface Display {
  print(lines: readonly Bytes[]): void;
  progress(line: Bytes): void;
}

/** Both sides get exactly these. With no `Accept-Encoding` among them, neither compresses. */
function headersFor(url: URL, given: CompareOptions['headers']): Record<string, string> & { host: string } {
  const login = toBuffer(percentDecode(`${url.username}:${url.password}`)).toString('base64');
  return {
    host: url.host,
    'user-agent': `htindex-compare/${VERSION}`,
    ...(url.username === '' ? {} : { authorization: `Basic ${login}` }),
    ...given,
  };
}

const legend = (url: URL, host: Bytes, { remoteAddress, localAddress, localPort }: Arrival): Bytes[] => [
  `- Apache at ${url.origin}${url.pathname}`,
  `+ htindex as ${host} on ${bracketed(localAddress)}:${localPort}, for the client ${remoteAddress}`,
];

/**
 * Gives the exit code, or rejects with a `NoAnswer` if Apache cannot be reached. Like the server it gives up root,
 * so that it sees the files as Apache's user does.
 */
export async function compare(config: Config, url: URL, options: CompareOptions, display: Display): Promise<number> {
  const print = (lines: readonly Bytes[]): void => {
    if (lines.length > 0) display.print([...lines.map(printable), '']);
  };
  const headers = headersFor(url, options.headers);
  const remote = await reachRemote(url, { ...options, headers });
  try {
    const arrival = arrivalOf(config, url, remote.route, options);
    const sides = { askRemote: remote.ask, askLocal: await openLocal(config, arrival, headers) };
    dropPrivileges(config);
    print(legend(url, fromUnicode(headers.host), arrival));
    const crawl = new Crawl(url.pathname + url.search, options);
    const tally = new Tally();
    for await (const done of crawl.run((path) => visit(sides, path))) {
      tally.add(done);
      print(describeVisit(done));
      display.progress(tally.progress(crawl));
    }
    display.print(tally.summary(crawl));
    return tally.exitCode;
  } finally {
    await remote.close();
  }
}
