/** `Port` and `BindAddress`, which say where to listen unless there is a `Listen`. */
import { parsed, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import { coreSettings } from '../../request/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { processSettings } from '../core/process.ts';
import { type Layer, setting } from './layer.ts';

interface PortSettings {
  readonly port: number | undefined;
  readonly host: Bytes | undefined;
  readonly hasListen: boolean;
}

const portSettings = defineSettings<PortSettings>({ defaults: { port: undefined, host: undefined, hasListen: false } });

function readPort(text: Bytes): number {
  const port = /^\d+$/.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65_535) throw badWord(text, 'a port from 1 to 65535');
  return port;
}

function listenBy(settings: Partial<PortSettings>, { section, scope, statement }: DirectiveContext): void {
  const { host, port = 80, hasListen } = settings;
  if (hasListen || scope.inVirtualHost) return;
  section.update(processSettings, { listens: [{ host, port, protocol: undefined, place: statement.place }] });
}

/** `Port` is also the port in URLs that point back to the server. */
function nameBy(port: number | undefined, { section }: DirectiveContext): void {
  const { serverName } = section.own(coreSettings);
  if (serverName && port !== undefined) section.update(coreSettings, { serverName: { ...serverName, port } });
}

export const ports: Layer = {
  adds: {
    Port: portSettings.directive({
      args: [parsed('port', readPort)],
      where: 'server',
      help: "The port in the server's own URLs, and without a Listen, the one to listen on.",
      apply: ([port], current, context) => {
        listenBy({ ...current, port }, context);
        nameBy(port, context);
        return { port };
      },
    }),
    BindAddress: portSettings.directive({
      args: [word('address|*')],
      where: 'global',
      help: 'Without a Listen, the address to listen on.',
      apply: ([address], current, context) => {
        const host = address === '*' ? undefined : address;
        listenBy({ ...current, host }, context);
        return { host };
      },
    }),
  },
  changes: {
    Listen: setting((base) => ({
      ...base,
      apply: (args, context) => {
        const { section } = context;
        if (!section.own(portSettings).hasListen) section.update(processSettings, { listens: [] });
        section.update(portSettings, { hasListen: true });
        base.apply(args, context);
      },
    })),
    ServerName: setting((base) => ({
      ...base,
      apply: (args, context) => {
        base.apply(args, context);
        nameBy(context.section.own(portSettings).port, context);
      },
    })),
  },
};
