import type { Disk } from '../disk/disk.ts';
import type { Diagnostic, Source } from './diagnostic.ts';
import type { Environment } from './environment.ts';
import type { Section } from './section.ts';
import type { Settings } from './settings.ts';
import type { VirtualAddress } from './structure.ts';

/** The main server or a virtual host. */
export interface Server {
  /** Its own lines alone. */
  readonly section: Section;
  /** With what it inherits from the main server. */
  readonly settings: Settings;
  /** Empty for the main server. */
  readonly addresses: readonly VirtualAddress[];
}

/** A loaded configuration. It is fit to serve only if none of its diagnostics is an error. */
export interface Config {
  readonly environment: Environment;
  readonly mainServer: Server;
  readonly virtualHosts: readonly Server[];
  readonly sources: readonly Source[];
  readonly diagnostics: readonly Diagnostic[];
}

export const serversOf = (config: Config): Server[] => [config.mainServer, ...config.virtualHosts];

/** The same configuration, which finds `disk` in place of the one that it was read from. */
export const onDisk = (config: Config, disk: Disk): Config => ({
  ...config,
  environment: Object.create(config.environment, { disk: { value: disk } }) as Environment,
});
