/** From our reply to Node's response. */
import { type ServerResponse, validateHeaderName, validateHeaderValue } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { lastResort } from '../request/errors.ts';
import type { Reply } from '../request/reply.ts';
import { productName } from '../request/self.ts';
import { forbidsBody } from '../request/status.ts';

const FRAMING = /^(content-length|transfer-encoding)$/i;

/** A line break in a value would let configuration or a URL write headers of its own. */
export function withValidHeaders(reply: Reply): Reply {
  for (const [name, value] of reply.headers) {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      return lastResort(
        reply.request,
        reply.request.fail(500, 'http', `the response header ${name} holds a character that is not allowed`),
      );
    }
  }
  return reply;
}

function headerList({ request, status, headers, body }: Reply): string[] {
  const list = ['Server', productName(request.site.config.mainServer)];
  for (const [name, value] of headers) if (!FRAMING.test(name)) list.push(name, value);
  if (body.length !== undefined && !forbidsBody(status)) list.push('Content-Length', String(body.length));
  return list;
}

export async function send(reply: Reply, response: ServerResponse): Promise<void> {
  const { body, status } = reply;
  response.writeHead(status, headerList(reply));
  if (response.req.method === 'HEAD') response.end();
  else if (body.buffer) response.end(body.buffer);
  else await pipeline(body.chunks(), response);
}
