import { defineSettings, overlay } from '../../config/settings.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Destination } from './destination.ts';

export interface AccessLog extends Destination {
  /** A format or its nickname. Undefined for a `TransferLog`, which takes the server's usual format. */
  readonly format: Bytes | undefined;
  /** It is asked about the client's request, not about an internal redirect. */
  readonly condition?: ((request: Request) => boolean) | undefined;
  /** Written even by virtual hosts that have logs of their own. */
  readonly isGlobal?: boolean;
}

interface LogSettings {
  readonly logs: readonly AccessLog[];
  readonly usualFormat: Bytes;
  /** Formats, by nickname in lower case. */
  readonly nicknames: ReadonlyMap<Bytes, Bytes>;
}

export const logSettings = defineSettings<LogSettings>({
  defaults: { logs: [], usualFormat: '%h %l %u %t "%r" %>s %b', nicknames: new Map() },
  merge: (base, add) => ({ nicknames: overlay(base.nicknames, add.nicknames) }),
});
