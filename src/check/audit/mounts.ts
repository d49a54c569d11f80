/** Where each server's URLs meet the disk: its document root and its aliases. */
import type { Config, Server } from '../../config/config.ts';
import type { Statement } from '../../config/directive.ts';
import type { Section } from '../../config/section.ts';
import { structure } from '../../config/structure.ts';
import { coreSettings } from '../../request/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { withSlash } from '../../text/path.ts';
import { lastLineOf, linesOf, wordsOf } from './lines.ts';

/** A folder, as one server reaches it. Both paths end in a slash. */
export interface Folder {
  readonly server: Server;
  readonly path: Bytes;
  /** Not escaped. Undefined below an `AliasMatch`, whose pattern cannot be run backwards. */
  readonly url: Bytes | undefined;
  /** The `DocumentRoot` or the alias that leads here. */
  readonly mountedBy: Statement | undefined;
}

/** The sections whose lines hold for the whole of a server. */
export const serverSections = ({ mainServer }: Config, server: Server): Section[] =>
  server === mainServer ? [server.section] : [mainServer.section, server.section];

/** The main server never answers once virtual hosts have taken every port. */
function answeringServers({ mainServer, virtualHosts }: Config): Server[] {
  const addresses = virtualHosts.flatMap((server) => server.addresses).filter(({ host }) => host === undefined);
  const ports = linesOf([mainServer.section], 'Listen').map((line) => Number(/\d+$/.exec(wordsOf(line)[0] ?? '')?.[0]));
  const isTaken = (listened: number): boolean => addresses.some(({ port = listened }) => port === listened);
  return ports.length > 0 && ports.every(isTaken) ? [...virtualHosts] : [mainServer, ...virtualHosts];
}

function mountsOfServer(config: Config, server: Server): Folder[] {
  const sections = serverSections(config, server);
  const mount = (url: Bytes | undefined, target: Bytes | undefined, mountedBy: Statement | undefined): Folder[] =>
    target
      ? [{ server, path: withSlash(config.environment.resolvePath(target)), url: url && withSlash(url), mountedBy }]
      : [];
  return [
    mount('/', server.settings.of(coreSettings).documentRoot ?? 'htdocs', lastLineOf(sections, 'DocumentRoot')),
    linesOf(sections, 'Alias', 'ScriptAlias').flatMap((line) => mount(wordsOf(line)[0], wordsOf(line)[1], line)),
    // Only a target that ends in its one group names a tree.
    linesOf(sections, 'AliasMatch', 'ScriptAliasMatch').flatMap((line) =>
      mount(undefined, /^([^$]{2,})\$\d$/.exec(wordsOf(line)[1] ?? '')?.[1], line),
    ),
    server.settings.of(structure).locations.flatMap((location) => {
      const line = lastLineOf([location], 'Alias', 'ScriptAlias');
      return line ? mount(location.regex || location.glob ? undefined : location.path, wordsOf(line)[0], line) : [];
    }),
  ].flat();
}

export const mountsOf = (config: Config): Folder[] =>
  answeringServers(config).flatMap((server) => mountsOfServer(config, server));

/** `rest` is relative, and ends in a slash. */
export function below({ server, path, url, mountedBy }: Folder, rest: Bytes): Folder {
  return { server, path: path + rest, url: url && url + rest, mountedBy };
}

/** Every way to the folder at `path`. */
export const waysTo = (mounts: readonly Folder[], path: Bytes): Folder[] =>
  mounts.filter((mount) => path.startsWith(mount.path)).map((mount) => below(mount, path.slice(mount.path.length)));

/** The folders inside a mount that a `<Directory>` or a `<Location>` names outright. */
export function namedIn(mount: Folder): Folder[] {
  const { directories, locations } = mount.server.settings.of(structure);
  const inside = (sections: typeof directories, prefix: Bytes | undefined): Folder[] =>
    sections
      .filter(({ regex, glob, path }) => !regex && !glob && prefix !== undefined && path.startsWith(prefix))
      .filter(({ path }) => path !== prefix)
      .map(({ path }) => below(mount, withSlash(path.slice(prefix?.length))));
  return [...inside(directories, mount.path), ...inside(locations, mount.url)];
}
