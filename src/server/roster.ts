/** Every living worker of every generation, and what those before them have served. */
import { addTotals, type Census, NO_TOTALS } from '../directives/status/census.ts';
import { WorkerProcess, type WorkerServices } from './worker-process.ts';

export class Roster {
  private reloads = 0;
  private readonly workers = new Set<WorkerProcess>();
  private departed = NO_TOTALS;

  hire(log: WorkerServices['log']): WorkerProcess {
    const worker = new WorkerProcess({ log, takeCensus: () => this.takeCensus() });
    this.workers.add(worker);
    void worker.ended.then(() => {
      this.workers.delete(worker);
      this.departed = addTotals(this.departed, worker.state?.totals ?? NO_TOTALS);
    });
    return worker;
  }

  noteReload(): void {
    this.reloads++;
  }

  async takeCensus(): Promise<Census> {
    await Promise.all(Array.from(this.workers, (worker) => worker.refresh()));
    return {
      generation: this.reloads + 1,
      startTime: performance.timeOrigin,
      workers: [...this.workers].flatMap(({ state }) => state ?? []),
      departed: this.departed,
    };
  }
}
