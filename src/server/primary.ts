/**
 * The first process. It checks the configuration, holds the ports and the pid file, runs the log programs and keeps the
 * workers. It stays root so that it can do all that again for a reload, and so it never reads a request.
 */
import type { Config } from '../config/config.ts';
import { operationSettings } from '../directives/core/operation.ts';
import { processSettings } from '../directives/core/process.ts';
import type { Disk } from '../disk/disk.ts';
import { StartError } from '../request/module.ts';
import { Generation, type Setup } from './generation.ts';
import { Logs } from './logs.ts';
import { PidFile } from './pid-file.ts';
import { type Binding, Ports } from './ports.ts';
import { Roster } from './roster.ts';
import { handlePrimarySignals, type ServerCommand } from './signals.ts';
import { emptySnapshot, withSnapshot } from './snapshot.ts';
import { prepareListeners, reasonOf } from './start.ts';

export interface Launch {
  readonly workers: number;
  /** Throws a `StartError` if the configuration is not fit to serve. */
  readonly load: (disk: Disk) => Config;
  /** Runs it beside the Apache that owns the configuration: on these addresses, without log files or a pid file. */
  readonly trialBindings: ((config: Config) => readonly Binding[]) | undefined;
  /** Called at the start, and after each reload. */
  readonly onServing: (urls: readonly string[], config: Config) => void;
}

interface Serving extends Setup {
  readonly generation: Generation;
  readonly urls: readonly string[];
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

function configuredBindings(config: Config): Binding[] {
  const { listens } = config.mainServer.settings.of(processSettings);
  if (listens.length === 0) throw new StartError('the configuration has no Listen: add one, or use --listen');
  return listens.map(({ host, port }) => ({ host, port, configuredPort: port }));
}

class Primary {
  private readonly roster = new Roster();
  private readonly ports = new Ports();
  private readonly generations = new Set<Generation>();
  private readonly pidFiles = new Map<string, PidFile>();
  private current: Serving | undefined;
  /** The start or reload under way. It never rejects. */
  private changing: Promise<unknown> = Promise.resolve();
  private nextReload: Promise<void> | undefined;
  private isStopping = false;

  constructor(private readonly launch: Launch) {}

  async start(): Promise<void> {
    handlePrimarySignals((command) => void this.run(command).catch(() => undefined));
    try {
      await this.inTurn(() => this.change());
    } catch (error) {
      // A stop that comes during the start ends the process itself.
      if (this.isStopping) return;
      await this.shutDown('stop');
      throw error;
    }
  }

  /** A reload resolves once it is in force, and a graceful stop once no connection is accepted. */
  private async run(command: ServerCommand): Promise<void> {
    if (command === 'restart' || command === 'graceful') return this.reload();
    const exit = this.shutDown(command === 'stop' ? 'stop' : 'finish').then(() => process.exit(0));
    if (command === 'stop') return exit;
    const seconds = this.current?.config.mainServer.settings.of(operationSettings).gracefulShutdownSeconds ?? 0;
    if (seconds > 0) setTimeout(() => void this.run('stop'), Math.min(seconds * 1000, LONGEST_TIMER_MS));
    // Workers take orders in turn, so one that answers has closed its ports.
    await this.roster.takeCensus();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.changing.then(work);
    this.changing = turn.catch(() => undefined);
    return turn;
  }

  /** All who ask during one reload share the next, which reads the files after the last of them asked. */
  private reload(): Promise<void> {
    return (this.nextReload ??= this.inTurn(async () => {
      this.nextReload = undefined;
      try {
        await this.change();
      } catch (error) {
        const problem = `not reloaded: ${reasonOf(error)}`;
        this.current?.generation.logs?.alert(problem);
        throw new StartError(problem);
      }
    }));
  }

  /** The old workers retire only once the new ones serve. If anything fails before that, nothing has changed. */
  private async change(): Promise<void> {
    this.refuseIfStopping();
    const generation = new Generation(this.roster, this.launch.workers);
    this.generations.add(generation);
    let outgoing: Generation | undefined = generation;
    try {
      const next = await this.check(generation);
      this.refuseIfStopping();
      await this.claimPidFile(next.config);
      await generation.serve(next);
      this.refuseIfStopping();
      outgoing = this.current?.generation;
      this.current = next;
      if (outgoing) this.roster.noteReload();
      this.launch.onServing(next.urls, next.config);
    } finally {
      await this.settle(outgoing);
    }
  }

  private async check(generation: Generation): Promise<Serving> {
    const { load, trialBindings } = this.launch;
    const snapshot = emptySnapshot();
    const logsToTerminal = trialBindings !== undefined;
    return withSnapshot(snapshot, async (disk) => {
      const config = load(disk);
      const bindings = (trialBindings ?? configuredBindings)(config);
      const ports = await this.ports.acquire(bindings);
      generation.logs = new Logs(config, logsToTerminal);
      const listeners = await prepareListeners(config, bindings, generation.logs);
      const urls = ports.flatMap(({ address }, index) => listeners[index]?.urlAt(address) ?? []);
      return { generation, config, ports, urls, plan: { snapshot, bindings, logsToTerminal } };
    });
  }

  /** Lets go of all that the current configuration does not need. */
  private async settle(outgoing: Generation | undefined): Promise<void> {
    if (this.isStopping) {
      this.ports.keepOnly([]);
      return;
    }
    void outgoing?.end('retire').then(() => this.generations.delete(outgoing));
    this.ports.keepOnly(this.current?.ports ?? []);
    this.releasePidFiles(this.current?.config.mainServer.settings.of(processSettings).pidFile);
    // Workers take orders in turn, so no new connection gets the old configuration after this.
    if (outgoing) await this.roster.takeCensus();
  }

  private async claimPidFile(config: Config): Promise<void> {
    const path = config.mainServer.settings.of(processSettings).pidFile;
    if (path === undefined || this.launch.trialBindings) return;
    const pidFile = this.pidFiles.get(path) ?? new PidFile(path, (command) => this.run(command));
    this.pidFiles.set(path, pidFile);
    await pidFile.claim();
  }

  private releasePidFiles(keptPath?: string): void {
    for (const [path, pidFile] of this.pidFiles) {
      if (path === keptPath) continue;
      pidFile.release();
      this.pidFiles.delete(path);
    }
  }

  private refuseIfStopping(): void {
    if (this.isStopping) throw new StartError('the server is stopping');
  }

  private async shutDown(ending: 'finish' | 'stop'): Promise<void> {
    this.isStopping = true;
    const endings = Array.from(this.generations, (generation) => generation.end(ending));
    this.ports.keepOnly([]);
    await Promise.all(endings);
    this.releasePidFiles();
  }
}

/** Resolves once the server serves. It then runs until a signal or `-k` ends the process. */
export const runPrimary = (launch: Launch): Promise<void> => new Primary(launch).start();
