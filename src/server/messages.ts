/** What the primary and a worker say to each other. */
import type { Census, WorkerState } from '../directives/status/census.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Binding } from './ports.ts';
import type { Snapshot } from './snapshot.ts';

/** All that a worker needs in order to serve, beside the command line and the sockets. */
export interface Plan {
  readonly snapshot: Snapshot;
  readonly bindings: readonly Binding[];
  readonly logsToTerminal: boolean;
}

/**
 * How a worker ends. In each way it accepts no more connections.
 * - `retire`: it waits for every connection, idle ones too;
 * - `finish`: it waits for running requests;
 * - `stop`: it gives those a moment, and cuts them off.
 */
export type Ending = 'retire' | 'finish' | 'stop';

export type Order =
  /** Carries the socket of the next binding. */
  | { readonly kind: 'socket' }
  | { readonly kind: 'serve'; readonly plan: Plan }
  | { readonly kind: 'end'; readonly ending: Ending }
  | { readonly kind: 'report' }
  | { readonly kind: 'census'; readonly census: Census };

export type Notice =
  /** An order that came before this would be lost. */
  | { readonly kind: 'awake' }
  | { readonly kind: 'serving' }
  | { readonly kind: 'failed'; readonly reason: Bytes }
  | { readonly kind: 'log'; readonly program: Bytes; readonly lines: Bytes }
  | { readonly kind: 'state'; readonly state: WorkerState }
  | { readonly kind: 'wants-census' };
