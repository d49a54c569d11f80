/** A worker as the primary sees it. */
import cluster, { type Worker } from 'node:cluster';
import type { SendHandle } from 'node:child_process';
import type { Census, WorkerState } from '../directives/status/census.ts';
import { StartError } from '../request/module.ts';
import { type Bytes, fromUnicode } from '../text/bytes.ts';
import type { Ending, Notice, Order, Plan } from './messages.ts';
import type { BoundSocket, Port } from './ports.ts';

const START_LIMIT_MS = 120_000;
/** A worker that is told to stop needs a second. */
const STOP_LIMIT_MS = 3000;
const REPORT_LIMIT_MS = 1000;
/** Where Node has it, this covers the moment before a worker can handle the signal. */
const SAFETY_FLAGS = ['--disable-sigusr1'].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));

export interface WorkerServices {
  log(program: Bytes, lines: Bytes): void;
  takeCensus(): Promise<Census>;
}

function fork(): Worker {
  cluster.setupPrimary({ serialization: 'advanced', execArgv: [...process.execArgv, ...SAFETY_FLAGS] });
  return cluster.fork();
}

export class WorkerProcess {
  /** What it last reported. */
  state: WorkerState | undefined;
  /** Resolves with how it ended. */
  readonly ended: Promise<Bytes>;
  private readonly worker = fork();
  /** The orders that wait for it to wake. */
  private backlog: (() => void)[] | undefined = [];
  private failure: Bytes | undefined;
  private reporting: Promise<void> | undefined;
  private onServing: (() => void) | undefined;
  private onFailure: ((reason: Bytes) => void) | undefined;
  private onState: (() => void) | undefined;

  constructor(private readonly services: WorkerServices) {
    this.worker.on('message', (notice: Notice) => this.hear(notice));
    this.worker.on('error', ({ message }) => (this.failure ??= fromUnicode(message)));
    this.ended = new Promise((resolve) => {
      // Unlike `exit`, this comes after its last message.
      this.worker.process.once('close', (status, signal) => resolve(this.failure ?? signal ?? `status ${status ?? 0}`));
    });
    void this.ended.then(() => this.onState?.());
  }

  get pid(): number {
    return this.worker.process.pid ?? 0;
  }

  /** Resolves once it accepts connections. Rejects with a `StartError`. */
  serve(plan: Plan, ports: readonly Port[]): Promise<void> {
    for (const { socket } of ports) this.send({ kind: 'socket' }, socket);
    this.send({ kind: 'serve', plan });
    const deadline = this.killAfter(START_LIMIT_MS);
    return new Promise<void>((resolve, reject) => {
      this.onServing = resolve;
      this.onFailure = (reason) => reject(new StartError(reason));
      void this.ended.then((how) => this.onFailure?.(`a worker ended while it started: ${how}`));
    }).finally(() => clearTimeout(deadline));
  }

  end(ending: Ending): void {
    // One that is not awake has no connection, and its sockets may be closed before they could be sent.
    if (this.backlog) this.worker.process.kill('SIGKILL');
    else this.send({ kind: 'end', ending });
    if (ending === 'stop') this.killAfter(STOP_LIMIT_MS);
  }

  /** Brings `state` up to date, unless the worker is too busy to answer. */
  refresh(): Promise<void> {
    if (this.backlog) return Promise.resolve();
    return (this.reporting ??= new Promise<void>((resolve) => {
      this.onState = resolve;
      setTimeout(resolve, REPORT_LIMIT_MS);
      this.send({ kind: 'report' });
    }).finally(() => (this.reporting = undefined)));
  }

  private killAfter(milliseconds: number): NodeJS.Timeout {
    return setTimeout(() => this.worker.process.kill('SIGKILL'), milliseconds);
  }

  private send(order: Order, socket?: BoundSocket): void {
    if (this.backlog) this.backlog.push(() => this.send(order, socket));
    // An order fails only if the worker has gone, which `ended` tells.
    else this.worker.send(order, socket as SendHandle, () => undefined);
  }

  private hear(notice: Notice): void {
    switch (notice.kind) {
      case 'awake':
        this.wake();
        break;
      case 'serving':
        this.onServing?.();
        break;
      case 'failed':
        this.failure = notice.reason;
        this.onFailure?.(notice.reason);
        break;
      case 'log':
        this.services.log(notice.program, notice.lines);
        break;
      case 'state':
        this.state = notice.state;
        this.onState?.();
        break;
      case 'wants-census':
        void this.services.takeCensus().then((census) => this.send({ kind: 'census', census }));
    }
  }

  private wake(): void {
    const { backlog = [] } = this;
    this.backlog = undefined;
    for (const send of backlog) send();
  }
}
