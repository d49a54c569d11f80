import type { Config } from '../config/config.ts';
import type { Disk } from '../disk/disk.ts';
import { HostTable, lookUpHostNames } from './hosts.ts';
import type { ErrorLog } from './log.ts';
import type { Hooks, Module } from './module.ts';
import type { Request } from './request.ts';
import type { Status } from './status.ts';

/** For each phase, the hooks of the loaded modules. */
type Phases = { readonly [Phase in keyof Hooks]-?: readonly NonNullable<Hooks[Phase]>[] };

/** A configuration that is ready to answer requests. */
export interface Site {
  readonly config: Config;
  readonly disk: Disk;
  readonly phases: Phases;
  readonly hosts: HostTable;
  readonly errorLog: ErrorLog;
}

/** The error document of a flawed request is still served. */
function refuseFlawed(request: Request): Status | undefined {
  const { flaw } = request.exchange.message;
  if (!flaw || request.previous) return undefined;
  request.log('info', 'core', flaw.reason);
  return flaw.status;
}

function phasesOf(modules: readonly Module[]): Phases {
  const hooks = <Phase extends keyof Hooks>(phase: Phase): NonNullable<Hooks[Phase]>[] =>
    modules.map((module) => module.hooks?.[phase]).filter((hook) => hook !== undefined);
  return {
    start: hooks('start'),
    received: [refuseFlawed, ...hooks('received')],
    translate: hooks('translate'),
    conditions: hooks('conditions'),
    configured: hooks('configured'),
    access: hooks('access'),
    type: hooks('type'),
    fixups: hooks('fixups'),
    guard: hooks('guard'),
    chooseFilters: hooks('chooseFilters'),
    handler: hooks('handler'),
    responseHeaders: hooks('responseHeaders'),
    errorHeaders: hooks('errorHeaders'),
    log: hooks('log'),
  };
}

export async function createSite(config: Config, errorLog: ErrorLog): Promise<Site> {
  const { disk, modules } = config.environment;
  const hosts = new HostTable(config, await lookUpHostNames(config, errorLog));
  return { config, disk, phases: phasesOf(modules.loaded), hosts, errorLog };
}
