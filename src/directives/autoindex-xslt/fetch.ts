import { collect } from '../../request/body.ts';
import { settle } from '../../request/exchange.ts';
import type { Request } from '../../request/request.ts';
import { run } from '../../request/run.ts';
import { lookUpUri } from '../../request/subrequest.ts';
import type { Bytes } from '../../text/bytes.ts';

const MAX_MEGABYTES = 2;

/** What the same client would get from a local URL, or why it would get nothing. */
export async function fetchAsClient(directory: Request, url: Bytes): Promise<Buffer | Bytes> {
  const file = await settle(() => lookUpUri(directory, url));
  if (file.status !== 200) return `its lookup gave status ${file.status}`;
  const { result } = await run(file);
  if (typeof result === 'number') return `its handler gave status ${result}`;
  return (await collect(result, MAX_MEGABYTES * 1024 * 1024)) ?? `it is over ${MAX_MEGABYTES} MB`;
}
