import type { Config, Server } from '../config/config.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';
import { processSettings } from './core/process.ts';

const HTTP1 = ['http/1.1', 'http/1.0'];

const protocolsOf = (server: Server, { environment }: Config): readonly Bytes[] =>
  environment.modules.has('http2') ? server.settings.of(processSettings).protocols : [];

/** Only with a client that starts in HTTP/2: an `Upgrade: h2c` is ignored. */
export const speaksCleartextHttp2 = (server: Server, config: Config): boolean =>
  protocolsOf(server, config).includes('h2c');

/** Picks from what a TLS client offers. HTTP/1 is spoken even when `Protocols` does not name it. */
export function chooseProtocol(server: Server, config: Config, offered: readonly string[]): string | undefined {
  const own = [...protocolsOf(server, config).filter((name) => name === 'h2' || HTTP1.includes(name)), ...HTTP1];
  const [preferred, other] = server.settings.of(processSettings).prefersOwnProtocols ? [own, offered] : [offered, own];
  return preferred.find((name) => other.includes(name));
}

function setVariables({ exchange, env, main }: Request): undefined {
  if (main || exchange.message.protocol !== 'HTTP/2.0') return;
  env.set('HTTP2', 'on');
  for (const name of ['H2PUSH', 'H2_PUSH']) env.set(name, 'off');
}

/** mod_http2. `Protocols` switches it on, and Node's own HTTP/2 does the rest. */
export const http2 = defineModule({ name: 'http2', directives: {}, hooks: { fixups: setVariables } });
