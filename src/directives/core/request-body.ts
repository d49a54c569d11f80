/** Reads a request body within its limits. As in Apache, those of the request that first reads it apply. */
import type { Exchange } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Allowance, allowanceFor } from './allowance.ts';
import { requestLimits } from './request-limits.ts';

export class BodyError extends Error {
  constructor(
    message: string,
    readonly status: Status,
  ) {
    super(message);
  }
}

const taken = new WeakSet<Exchange>();

function checkSize(request: Request, bytes: number): void {
  const { maxBodyBytes } = request.settings.of(requestLimits);
  if (bytes > maxBodyBytes)
    throw new BodyError(`the request body is larger than ${maxBodyBytes} bytes (LimitRequestBody)`, 413);
}

/** Undefined at the end. */
async function readInTime(chunks: AsyncIterator<Buffer, undefined>, allowance: Allowance): Promise<Buffer | undefined> {
  const start = performance.now();
  let timer: NodeJS.Timeout | undefined;
  const next = new Promise<IteratorResult<Buffer, undefined>>((resolve, reject) => {
    const giveUp = (): void => reject(new BodyError('the request body did not arrive in time', 408));
    timer = setTimeout(giveUp, Math.max(allowance.milliseconds, 1));
    chunks.next().then(resolve, () => reject(new BodyError('the request body broke off', 400)));
  });
  const { value } = await next.finally(() => clearTimeout(timer));
  allowance.charge(performance.now() - start, value?.length ?? 0);
  return value;
}

async function* withinLimits(request: Request, body: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const { site, exchange } = request;
  const allowance = allowanceFor('body', site.hosts.at(exchange.connection).defaultServer, site.config);
  const chunks = body[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let bytes = 0;
  try {
    for (let chunk = await readInTime(chunks, allowance); chunk; chunk = await readInTime(chunks, allowance)) {
      checkSize(request, (bytes += chunk.length));
      yield chunk;
    }
  } finally {
    // Not awaited: it waits its turn behind a read that may never end.
    chunks.return?.().catch(() => undefined);
  }
}

/** The body, for the first that asks. This call and the reading throw a `BodyError`. */
export function takeBody(request: Request): AsyncIterable<Buffer> | undefined {
  const { exchange } = request;
  const { body, headers } = exchange.message;
  if (!body || taken.has(exchange)) return undefined;
  taken.add(exchange);
  checkSize(request, Number(headers.get('Content-Length') ?? 0));
  return withinLimits(request, body);
}

/** Only the operator's own limit is worth a line in the log at the usual level. */
export function refuseBody(request: Request, { status, message }: BodyError): Status {
  request.log(status === 413 ? 'error' : 'info', 'core', message);
  return status;
}

/** Reads and drops a body that nobody has taken. Gives a status if that body is not acceptable. */
export async function discardBody(request: Request): Promise<Status | undefined> {
  try {
    const chunks = takeBody(request)?.[Symbol.asyncIterator]();
    while (chunks && !(await chunks.next()).done);
    return undefined;
  } catch (error) {
    if (error instanceof BodyError) return refuseBody(request, error);
    throw error;
  }
}
