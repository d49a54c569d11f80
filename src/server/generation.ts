/** The workers and the logs of one reading of the configuration. A reload starts a new one, and retires the old. */
import type { Config } from '../config/config.ts';
import type { Logs } from './logs.ts';
import type { Ending, Plan } from './messages.ts';
import type { Port } from './ports.ts';
import type { Roster } from './roster.ts';
import type { WorkerProcess } from './worker-process.ts';

/** A configuration that has passed every check. */
export interface Setup {
  readonly config: Config;
  readonly plan: Plan;
  readonly ports: readonly Port[];
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
/** A worker that has lived this long did not die of its start. */
const SETTLED_MS = 10_000;

/** No pause at first, and then one that doubles while workers keep dying young. */
export const pauseAfter = (earlyDeaths: number): number =>
  earlyDeaths < 2 ? 0 : Math.min(FIRST_PAUSE_MS * 2 ** (earlyDeaths - 2), LONGEST_PAUSE_MS);

export class Generation {
  logs: Logs | undefined;
  private readonly workers = new Set<WorkerProcess>();
  private isEnding = false;

  /** The processes start at once, and wake while the configuration is being checked. */
  constructor(
    private readonly roster: Roster,
    size: number,
  ) {
    for (let count = 0; count < size; count++) this.hire();
  }

  /** Resolves once every worker accepts connections. From then on, one that dies is replaced. */
  async serve(setup: Setup): Promise<void> {
    const workers = [...this.workers];
    await Promise.all(workers.map((worker) => worker.serve(setup.plan, setup.ports)));
    for (const worker of workers) void this.keepFilled(worker, setup);
  }

  /** A second call can hasten the first. */
  async end(ending: Ending): Promise<void> {
    this.isEnding = true;
    for (const worker of this.workers) worker.end(ending);
    await Promise.all(Array.from(this.workers, ({ ended }) => ended));
    await this.logs?.close();
  }

  private hire(): WorkerProcess {
    const worker = this.roster.hire((program, lines) => this.logs?.relay(program, lines));
    this.workers.add(worker);
    return worker;
  }

  private async keepFilled(worker: WorkerProcess, setup: Setup, earlierDeaths = 0): Promise<void> {
    const born = performance.now();
    const how = await worker.ended;
    this.workers.delete(worker);
    if (this.isEnding) return;
    const message = `worker ${worker.pid} has ended (${how}), and is replaced`;
    this.logs?.errorLog({ level: 'error', module: 'core', message, server: setup.config.mainServer });
    const deaths = performance.now() - born < SETTLED_MS ? earlierDeaths + 1 : 1;
    setTimeout(() => this.replace(setup, deaths), pauseAfter(deaths));
  }

  private replace(setup: Setup, deaths: number): void {
    if (this.isEnding) return;
    let worker: WorkerProcess;
    try {
      worker = this.hire();
    } catch {
      // Out of memory, Node throws where it would otherwise report a process that has ended.
      setTimeout(() => this.replace(setup, deaths), LONGEST_PAUSE_MS);
      return;
    }
    // A worker that cannot start ends, which is reported with its reason.
    worker.serve(setup.plan, setup.ports).catch(() => undefined);
    void this.keepFilled(worker, setup, deaths);
  }
}
