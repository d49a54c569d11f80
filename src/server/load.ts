/** Loads a configuration from this machine's disk, with every module and the process's environment. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import { loadConfig } from '../config/load.ts';
import { MODULES } from '../directives/index.ts';
import { localDisk } from '../disk/local-disk.ts';
import { fromUnicode } from '../text/bytes.ts';

export interface ConfigOptions {
  /** Apache's `-d`: the server root until a `ServerRoot` line. The default is the folder of the file. */
  readonly serverRoot?: string;
  /** Apache's `-D`: names for `<IfDefine>`. */
  readonly define?: readonly string[];
  /** Apache's `-C`: directives to read before the file. */
  readonly before?: readonly string[];
  /** Apache's `-c`: directives to read after the file. */
  readonly after?: readonly string[];
  /** The values of `${NAME}`. The default is `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** A relative `file` starts from `serverRoot` if that is given, and else from the working directory. */
export function loadLocalConfig(file: string, options: ConfigOptions = {}): Config {
  const { serverRoot, define = [], before = [], after = [], env = process.env } = options;
  const variables = Object.entries(env).flatMap(([name, value]) =>
    value === undefined ? [] : [[fromUnicode(name), fromUnicode(value)] as const],
  );
  return loadConfig({
    file: fromUnicode(resolve(serverRoot ?? '', file)),
    serverRoot: serverRoot === undefined ? undefined : fromUnicode(resolve(serverRoot)),
    parameters: define.map(fromUnicode),
    before: before.map(fromUnicode),
    after: after.map(fromUnicode),
    variables: new Map(variables),
    disk: localDisk,
    modules: MODULES,
  });
}

/** The configuration in `conf/`, serving `folder`. */
export function loadBuiltInConfig(folder: string, options: ConfigOptions = {}): Config {
  const file = createRequire(import.meta.url).resolve('htindex/conf/httpd.conf');
  const root = resolve(folder);
  // Both stand between double quotes, and the second in a <Directory>, where it must not act as a wildcard.
  const quoted = (text: string): string => text.replace(/["\\]/g, '\\$&');
  const pattern = root.replace(/[*?[\\]/g, '[\\$&]');
  const env = { ...(options.env ?? process.env), HTINDEX_ROOT: quoted(root), HTINDEX_ROOT_PATTERN: quoted(pattern) };
  return loadLocalConfig(file, { ...options, env });
}
