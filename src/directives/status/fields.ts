/** The fields of `?auto`, by Apache's names and in its order: monitoring agents depend on both. */
import { loadavg } from 'node:os';
import type { Config } from '../../config/config.ts';
import { productName } from '../../request/self.ts';
import type { Bytes } from '../../text/bytes.ts';
import { strftime } from '../../text/strftime.ts';
import { operationSettings } from '../core/operation.ts';
import { addTotals, type Census, type WorkerState } from './census.ts';

/** By name, in order. */
export type Fields = Readonly<Record<string, Bytes | number>>;

const TIME_FORMAT = '%A, %d-%b-%Y %H:%M:%S %Z';

/** Six digits, and as in Apache no zero before the point. */
const decimal = (value: number): Bytes => String(Number(value.toPrecision(6))).replace(/^0\./, '.');

const secondsBetween = (start: number, end: number): number => Math.max(0, Math.floor((end - start) / 1000));

function spellDuration(seconds: number): Bytes {
  const parts = {
    day: seconds / 86_400,
    hour: (seconds / 3600) % 24,
    minute: (seconds / 60) % 60,
    second: seconds % 60,
  };
  const words = Object.entries(parts)
    .filter(([, count]) => count >= 1)
    .map(([unit, count]) => `${Math.floor(count)} ${unit}${count < 2 ? '' : 's'}`);
  return words.join(' ') || '0 seconds';
}

function identity({ mainServer }: Config, { startTime, generation }: Census, now: number): Fields {
  const uptime = secondsBetween(startTime, now);
  const [Load1 = '', Load5 = '', Load15 = ''] = loadavg().map((load) => load.toFixed(2));
  return {
    ServerVersion: productName(mainServer),
    // Agents look for the fields about connections only under this name, and it is how a worker runs.
    ServerMPM: 'event',
    CurrentTime: strftime(TIME_FORMAT, now),
    // A graceful restart of Apache keeps this time, and the totals.
    RestartTime: strftime(TIME_FORMAT, startTime),
    ParentServerConfigGeneration: generation,
    ParentServerMPMGeneration: generation - 1,
    ServerUptimeSeconds: uptime,
    ServerUptime: spellDuration(uptime),
    Load1,
    Load5,
    Load15,
  };
}

function traffic({ startTime, workers, departed }: Census, now: number): Fields {
  const living = workers.map(({ totals }) => totals);
  const { accesses, bytes, microseconds, userSeconds, systemSeconds } = living.reduce(addTotals, departed);
  const uptime = secondsBetween(startTime, now);
  const perSecond = (amount: number): Bytes => decimal(amount / Math.max(1, uptime));
  const perRequest = (amount: number): Bytes => decimal(amount / Math.max(1, accesses));
  return {
    'Total Accesses': accesses,
    'Total kBytes': Math.floor(bytes / 1024),
    'Total Duration': Math.floor(microseconds / 1000),
    CPUUser: decimal(userSeconds),
    CPUSystem: decimal(systemSeconds),
    CPUChildrenUser: 0,
    CPUChildrenSystem: 0,
    CPULoad: perSecond((userSeconds + systemSeconds) * 100),
    Uptime: uptime,
    ReqPerSec: perSecond(accesses),
    BytesPerSec: perSecond(bytes),
    BytesPerReq: perRequest(bytes),
    DurationPerReq: perRequest(microseconds / 1000),
  };
}

/** Apache counts threads. Here each running request is a busy one, and each process that accepts is an idle one. */
function activity(workers: readonly WorkerState[]): Fields {
  const sum = (count: (worker: WorkerState) => number): number =>
    workers.reduce((total, worker) => total + count(worker), 0);
  const slots = ({ isStopping, requests }: WorkerState): Bytes =>
    isStopping ? 'G'.repeat(requests) : `${'W'.repeat(requests)}_`;
  return {
    BusyWorkers: sum(({ isStopping, requests }) => (isStopping ? 0 : requests)),
    GracefulWorkers: sum(({ isStopping, requests }) => (isStopping ? requests : 0)),
    IdleWorkers: sum(({ isStopping }) => Number(!isStopping)),
    Processes: workers.length,
    Stopping: sum(({ isStopping }) => Number(isStopping)),
    ConnsTotal: sum(({ connections }) => connections),
    ConnsAsyncWaitIO: 0,
    ConnsAsyncWriting: 0,
    ConnsAsyncKeepAlive: sum(({ idleConnections }) => idleConnections),
    ConnsAsyncClosing: 0,
    Scoreboard: workers.map(slots).join(''),
  };
}

export function statusFields(config: Config, census: Census, now: number): Fields {
  const { extendedStatus } = config.mainServer.settings.of(operationSettings);
  return { ...identity(config, census, now), ...(extendedStatus && traffic(census, now)), ...activity(census.workers) };
}
