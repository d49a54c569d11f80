/**
 * The primary binds each address and holds its socket, without ever accepting on it. So a port stays open, and its
 * waiting connections stay queued, while workers come and go.
 */
import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import net, { type AddressInfo } from 'node:net';
import { getSystemErrorName } from 'node:util';
import type { ListenAddress } from '../directives/core/process.ts';
import { StartError } from '../request/module.ts';
import { bracketed } from '../text/address.ts';

export interface Binding extends ListenAddress {
  /** The port that the configuration sees. */
  readonly configuredPort: number;
}

/** Node's own handle, which can be sent to a worker and given to `listen` there. Numbers below 0 are errors. */
export interface BoundSocket {
  getsockname(address: Partial<AddressInfo>): number;
  close(): void;
}

export interface Port {
  readonly binding: Binding;
  readonly socket: BoundSocket;
  readonly address: AddressInfo;
}

/** What node:cluster binds with. It would close a socket with its last worker, and `net.Server` would accept on it. */
const { _createServerHandle: createSocket } = net as unknown as {
  _createServerHandle: (address: string, port: number, family: number, fd: -1, flags: number) => BoundSocket | number;
};

const IPV6_ONLY = 1;
const EVERY_ADDRESS: LookupAddress = { address: '', family: 4 };

const BIND_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'ports below 1024 need root',
  EADDRNOTAVAIL: 'this machine has no such address',
  EAI_AGAIN: 'the name does not resolve',
  ENOTFOUND: 'the name does not resolve',
};

export function listenError({ host, port }: Binding, code = 'EIO'): StartError {
  return new StartError(`cannot listen on ${bracketed(host ?? '*')}:${port}: ${BIND_PROBLEMS[code] ?? code}`);
}

async function addressOf(binding: Binding): Promise<LookupAddress> {
  if (binding.host === undefined) return EVERY_ADDRESS;
  return lookup(binding.host).catch((error: unknown) => {
    throw listenError(binding, (error as NodeJS.ErrnoException).code);
  });
}

function bind(binding: Binding, { address, family }: LookupAddress, flags: number): Port {
  const socket = createSocket(address, binding.port, family, -1, flags);
  if (typeof socket === 'number') throw listenError(binding, getSystemErrorName(socket));
  const bound = {} as AddressInfo;
  // A port in use is reported only now.
  const problem = socket.getsockname(bound);
  if (problem === 0) return { binding, socket, address: bound };
  socket.close();
  throw listenError(binding, getSystemErrorName(problem));
}

export class Ports {
  private readonly held = new Map<string, Port>();

  /** A socket for each binding: the one that is already held, or else a new one. */
  async acquire(bindings: readonly Binding[]): Promise<Port[]> {
    const ports: Port[] = [];
    for (const binding of bindings) {
      const { host, port } = binding;
      // `[::]` also takes IPv4, unless another binding has the same port.
      const flags = host === '::' && bindings.some((other) => other !== binding && other.port === port) ? IPV6_ONLY : 0;
      const found = await addressOf(binding);
      // Port 0 is a different one each time that it is asked for.
      const key = [found.address, port, flags, port === 0 ? ports.length : ''].join(' ');
      const held = this.held.get(key) ?? bind(binding, found, flags);
      this.held.set(key, held);
      ports.push({ ...held, binding });
    }
    return ports;
  }

  keepOnly(ports: readonly Port[]): void {
    for (const [key, { socket }] of this.held) {
      if (ports.some((port) => port.socket === socket)) continue;
      socket.close();
      this.held.delete(key);
    }
  }
}
