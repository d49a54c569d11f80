/** How many cores this process may use. */
import fs from 'node:fs';
import { availableParallelism } from 'node:os';

type Read = (path: string) => string | undefined;

/** Files in /proc and /sys do not state their size, so `Disk` would find them empty. */
export const readSystemFile: Read = (path) => {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
};

/** `/a/b` gives the root, `/a` and `/a/b`: the quota of each applies, and a container sees its own as the root. */
const lineageOf = (group: string): string[] =>
  group.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));

/** No quota is written as `max` or `-1`. */
function toCores([quota, period]: readonly (string | undefined)[]): number {
  const cores = Number(quota) / Number(period);
  return cores > 0 ? Math.ceil(cores) : Infinity;
}

/** The CPU quota of the process's cgroup, of version 1 or 2, in whole cores. Infinity if there is none. */
export function coresByQuota(read: Read): number {
  const quotas = (read('/proc/self/cgroup') ?? '').split('\n').flatMap((line) => {
    const [, controllers, group = ''] = /^\d+:([^:]*):(.*)/.exec(line) ?? [];
    if (controllers === '')
      return lineageOf(group).map((one) => read(`/sys/fs/cgroup${one}/cpu.max`)?.split(' ') ?? []);
    if (!controllers?.split(',').includes('cpu')) return [];
    return lineageOf(group).map((one) =>
      ['quota', 'period'].map((name) => read(`/sys/fs/cgroup/cpu${one}/cpu.cfs_${name}_us`)),
    );
  });
  return Math.min(...quotas.map(toCores));
}

/** Node counts the cores of the affinity mask, and only its later versions heed a quota. */
export const usableCores = (): number => Math.min(availableParallelism(), coresByQuota(readSystemFile));
