/** Loads a configuration from this machine's disk, with every module and the process's environment. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import { explainPasted } from '../config/explain-pasted.ts';
import { loadConfig } from '../config/load.ts';
import { checkDataFiles } from '../directives/data-files.ts';
import { suggestDialects } from '../directives/dialects/accepting.ts';
import { type Dialect, modulesOf } from '../directives/dialects/index.ts';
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
  /** The server that the configuration was written for, if that is not Apache 2.4. */
  readonly dialect?: Dialect;
}

/** Adds what only the whole can tell: the causes of errors, and what Apache would misread in silence. */
function finishDiagnostics(config: Config, dialect: Dialect | undefined): Config {
  const { sources, mainServer, environment } = config;
  const explained = explainPasted(sources, dialect ? config.diagnostics : suggestDialects(config.diagnostics));
  return { ...config, diagnostics: [...explained, ...checkDataFiles(mainServer.section, environment)] };
}

/** A relative `file` starts from `serverRoot` if that is given, and else from the working directory. */
export function loadLocalConfig(file: string, options: ConfigOptions = {}, disk = localDisk): Config {
  const { serverRoot, define = [], before = [], after = [], env = process.env } = options;
  const variables = Object.entries(env).flatMap(([name, value]) =>
    value === undefined ? [] : [[fromUnicode(name), fromUnicode(value)] as const],
  );
  const config = loadConfig({
    file: fromUnicode(resolve(serverRoot ?? '', file)),
    serverRoot: serverRoot === undefined ? undefined : fromUnicode(resolve(serverRoot)),
    parameters: define.map(fromUnicode),
    before: before.map(fromUnicode),
    after: after.map(fromUnicode),
    variables: new Map(variables),
    disk,
    modules: modulesOf(options.dialect),
  });
  return finishDiagnostics(config, options.dialect);
}

/** The configuration in `conf/`, serving `folder`. */
export function loadBuiltInConfig(folder: string, options: ConfigOptions = {}, disk = localDisk): Config {
  const file = createRequire(import.meta.url).resolve('htindex/conf/httpd.conf');
  const root = resolve(folder);
  // Both stand between double quotes, and the second in a <Directory>, where it must not act as a wildcard.
  const quoted = (text: string): string => text.replace(/["\\]/g, '\\$&');
  const pattern = root.replace(/[*?[\\]/g, '[\\$&]');
  const env = { ...(options.env ?? process.env), HTINDEX_ROOT: quoted(root), HTINDEX_ROOT_PATTERN: quoted(pattern) };
  return loadLocalConfig(file, { ...options, env }, disk);
}
