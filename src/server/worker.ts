/** A worker: it serves one configuration, as `User`, and accepts its own connections. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Config } from '../config/config.ts';
import { operationSettings } from '../directives/core/operation.ts';
import type { Census, WorkerState } from '../directives/status/census.ts';
import { Scoreboard, scoreboardOf } from '../directives/status/scoreboard.ts';
import type { Disk } from '../disk/disk.ts';
import { createWorkerDisk } from '../disk/worker-disk.ts';
import type { Listener } from './listeners.ts';
import { LogFile } from './log-sinks.ts';
import { Logs, type OpenSink } from './logs.ts';
import type { Ending, Order, Plan } from './messages.ts';
import type { BoundSocket } from './ports.ts';
import { dropPrivileges } from './privileges.ts';
import { handleWorkerSignals } from './signals.ts';
import { withSnapshot } from './snapshot.ts';
import { prepareListeners, reasonOf } from './start.ts';
import { RelayedLog, reopenLogFile, type Tell } from './worker-logs.ts';

/** How long running downloads may go on after a stop. */
const STOP_GRACE_MS = 1000;
const SWEEP_MS = 1000;

/** A message fails only if the primary has gone, and then node:cluster ends this process. */
const tell: Tell = (notice) => new Promise((resolve) => process.send?.(notice, undefined, {}, () => resolve()));

class Worker {
  private readonly sockets: (BoundSocket | undefined)[] = [];
  private readonly awaitingCensus: ((census: Census) => void)[] = [];
  private listeners: readonly Listener[] = [];
  private logs: Logs | undefined;
  private scoreboard = new Scoreboard();
  private starting = Promise.resolve();
  private isServing = false;
  private ending: Ending | undefined;

  constructor(private readonly load: (disk: Disk) => Config) {}

  obey(order: Order, socket?: BoundSocket): void {
    if (order.kind === 'socket') this.sockets.push(socket);
    else if (order.kind === 'serve') this.starting = this.serve(order.plan);
    else if (order.kind === 'end') void this.starting.then(() => this.end(order.ending));
    else if (order.kind === 'report') void this.starting.then(() => tell({ kind: 'state', state: this.state() }));
    else this.awaitingCensus.shift()?.(order.census);
  }

  private async serve(plan: Plan): Promise<void> {
    try {
      const config = await withSnapshot(plan.snapshot, (disk) => this.prepare(plan, disk), createWorkerDisk);
      // Before it listens, so that no request is read as root.
      dropPrivileges(config);
      this.isServing = true;
      const { listenBacklog } = config.mainServer.settings.of(operationSettings);
      await Promise.all(this.listeners.map((listener, index) => listener.open(this.sockets[index], listenBacklog)));
      await tell({ kind: 'serving' });
    } catch (error) {
      await tell({ kind: 'failed', reason: reasonOf(error) });
      void this.end('retire');
    }
  }

  private async prepare({ bindings, logsToTerminal }: Plan, disk: Disk): Promise<Config> {
    const config = this.load(disk);
    const logs = (this.logs = new Logs(config, logsToTerminal, this.openSink));
    // What there is to say about the start, the primary has said.
    this.listeners = await prepareListeners(config, bindings, logs, (entry) => {
      if (this.isServing) logs.errorLog(entry);
    });
    this.scoreboard = scoreboardOf(config);
    this.scoreboard.takeCensus = () =>
      new Promise((resolve) => {
        this.awaitingCensus.push(resolve);
        void tell({ kind: 'wants-census' });
      });
    return config;
  }

  private readonly openSink: OpenSink = (name, complain) => {
    if (name.startsWith('|')) return new RelayedLog(name, tell);
    return this.isServing ? new LogFile(name, complain) : reopenLogFile(name, complain);
  };

  private state(): WorkerState {
    return {
      ...this.scoreboard.state(),
      isStopping: this.ending !== undefined,
      connections: this.listeners.reduce((sum, listener) => sum + listener.connections, 0),
      idleConnections: this.listeners.reduce((sum, listener) => sum + listener.idleConnections, 0),
    };
  }

  /** A second call can hasten the first. */
  private async end(ending: Ending): Promise<void> {
    const isFirst = this.ending === undefined;
    this.ending = ending;
    if (ending === 'stop') setTimeout(() => this.listeners.forEach((listener) => listener.cutOff()), STOP_GRACE_MS);
    if (!isFirst) return;
    setInterval(() => this.sweep(), SWEEP_MS);
    await Promise.all(this.listeners.map((listener) => listener.drain()));
    // The requests that were cut off are logged in this turn.
    await nextTurn();
    await this.logs?.close();
    await tell({ kind: 'state', state: this.state() });
    process.exit(0);
  }

  private sweep(): void {
    for (const listener of this.listeners) {
      // Again, for connections that were still shaking hands.
      listener.closeHttp2();
      if (this.ending !== 'retire') listener.closeIdle();
    }
  }
}

/** `load` is the primary's own, and so reads the same files. */
export function runWorker(load: (disk: Disk) => Config): void {
  const worker = new Worker(load);
  handleWorkerSignals(() => worker.obey({ kind: 'end', ending: 'stop' }));
  process.on('message', (order, socket) => worker.obey(order as Order, socket as BoundSocket | undefined));
  void tell({ kind: 'awake' });
}
