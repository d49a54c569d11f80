import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Exchange } from '../request/exchange.ts';
import { respond } from '../request/respond.ts';
import type { Site } from '../request/site.ts';
import { fromUnicode } from '../text/bytes.ts';
import { exchangeOf } from './exchange.ts';
import { send, withValidHeaders } from './send.ts';

async function answer(site: Site, exchange: Exchange, response: ServerResponse): Promise<void> {
  try {
    await send(withValidHeaders(await respond(site, exchange)), response);
  } catch (error) {
    response.destroy();
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_STREAM_PREMATURE_CLOSE') return;
    site.errorLog({
      level: 'error',
      module: 'http',
      message: `${exchange.message.target}: ${fromUnicode(message)}`,
      server: site.config.mainServer,
    });
  } finally {
    exchange.end();
  }
}

/** `localPort` is the port that `<VirtualHost>` is to see, if not the socket's. */
export function createListener(site: Site, localPort?: number): RequestListener {
  return (incoming: IncomingMessage, response: ServerResponse) => {
    void answer(site, exchangeOf(incoming, localPort), response);
  };
}
