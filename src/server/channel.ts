/** What differs between HTTP/1 and HTTP/2 in answering one request. */
import type { Readable, Writable } from 'node:stream';
import type { Exchange, Message } from '../request/exchange.ts';
import type { Sent } from '../request/module.ts';
import type { Reply } from '../request/reply.ts';
import { leadingInteger, lowerCase } from '../text/bytes.ts';
import { Table } from '../text/table.ts';

export interface Channel {
  readonly exchange: Exchange;
  /** Takes the body. It closes when the answer is sent or the client has left. */
  readonly output: Writable;
  /** Undefined if the request has no body. */
  readonly upload: Upload | undefined;
  /** Sends the status and `headers`, and adds to those what the protocol needs. */
  writeHead(reply: Reply, headers: Table): void;
  /** Asked once, after `output` has closed. */
  outcome(bodyBytes: number): Pick<Sent, 'connection' | 'wireBytesIn' | 'wireBytesOut' | 'trailersIn'>;
}

/** `Table.append` searches all rows, which is quickest for an ordinary request and quadratic for a huge one. */
const MAX_UNINDEXED_FIELDS = 64;

function joinRepeats(fields: readonly string[]): Table {
  const joined = new Map<string, [name: string, value: string]>();
  for (let index = 0; index < fields.length; index += 2) {
    const [name = '', value = ''] = [fields[index], fields[index + 1]];
    const first = joined.get(lowerCase(name));
    if (first) first[1] += `, ${value}`;
    else joined.set(lowerCase(name), [name, value]);
  }
  return Table.from(joined.values());
}

/** From Node's list of names and values. */
export function toTable(fields: readonly string[]): Table {
  if (fields.length > MAX_UNINDEXED_FIELDS) return joinRepeats(fields);
  const table = new Table();
  for (let index = 0; index < fields.length; index += 2) table.append(fields[index] ?? '', fields[index + 1] ?? '');
  return table;
}

/** As HTTP/1 writes them, with the empty line. */
export const sizeOfHeaders = (headers: Table): number =>
  Array.from(headers).reduce((sum, [name, value]) => sum + `${name}: ${value}\r\n`.length, '\r\n'.length);

export const sizeOfMessage = ({ method, target, protocol, headers }: Message): number =>
  `${method} ${target} ${protocol}\r\n`.length +
  sizeOfHeaders(headers) +
  leadingInteger(headers.get('Content-Length') ?? '');

/** A request body. A handler that stops reading it does not thereby close the connection. */
export class Upload implements AsyncIterable<Buffer> {
  /** `invite` sends the `100 Continue` that the client waits for. `broken` tells that no more can be read. */
  constructor(
    private readonly source: Readable,
    private readonly invite?: () => void,
    private readonly broken?: AbortSignal,
  ) {}

  get needsInvitation(): boolean {
    return this.invite !== undefined;
  }

  [Symbol.asyncIterator](): AsyncIterator<Buffer> {
    this.invite?.();
    const chunks = this.source.iterator({ destroyOnReturn: false }) as AsyncIterableIterator<Buffer>;
    return { next: () => this.unlessBroken(chunks.next()), return: chunks.return?.bind(chunks) };
  }

  /** Garbage after a whole body is the next request's fault. */
  private unlessBroken<T>(read: Promise<T>): Promise<T> {
    const { broken, source } = this;
    return new Promise((resolve, reject) => {
      const check = (): void => {
        if (!('complete' in source && source.complete)) reject(new Error('the body is malformed'));
      };
      if (broken?.aborted) check();
      broken?.addEventListener('abort', check);
      void read.then(resolve, reject).finally(() => broken?.removeEventListener('abort', check));
    });
  }
}
