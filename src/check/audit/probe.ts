/** Asks the real pipeline what a URL would get. It stops before any handler, and never uses the network. */
import type { Config, Server } from '../../config/config.ts';
import { REWRITE_HANDLER } from '../../directives/handlers.ts';
import type { Exchange } from '../../request/exchange.ts';
import { HostTable } from '../../request/hosts.ts';
import { ImaginedExchange, imaginedExchange } from '../../request/imagined.ts';
import type { ErrorLog } from '../../request/log.ts';
import { receive } from '../../request/receive.ts';
import type { Request } from '../../request/request.ts';
import { resolveExchange } from '../../request/respond.ts';
import { configuredName } from '../../request/self.ts';
import { createSite, type Site } from '../../request/site.ts';
import type { Status } from '../../request/status.ts';
import { lookUpUri } from '../../request/subrequest.ts';
import { bracketed } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';

/** From a range that is kept for documentation, so no rule favours it. */
const STRANGER = '203.0.113.77';

/** How each way of asking changes the phases. */
const ROLES = {
  /** Anyone on the internet, who is also refused what needs an unsupported module. */
  stranger: ({ fixups, guard }) => ({ fixups: [...fixups, ...guard] }),
  /** Someone whom every access rule lets in. */
  insider: () => ({ access: [] }),
  /** Only gathers the settings, so a folder does not turn into its index file. */
  settings: () => ({ access: [], type: [], fixups: [] }),
} satisfies Record<string, (phases: Site['phases']) => Partial<Site['phases']>>;

export type Role = keyof typeof ROLES;

export interface Answer {
  readonly request: Request;
  /** 200 if it would go on to a handler, which may still find no file. */
  readonly status: Status;
  /** The module that logged why it ends there. */
  readonly refusedBy?: string | undefined;
}

/** A request that needs DNS ends in 500, on which no warning rests. */
class UnwaitingExchange extends ImaginedExchange {
  override waitFor(key: string): never {
    throw new Error(`the ${key} is not looked up`);
  }
}

function exchangeFor(config: Config, server: Server, url: Bytes): Exchange {
  const scheme = server.addresses.some(({ port }) => port === 443) ? 'https' : 'http';
  const origin = `${scheme}://${bracketed(configuredName(server))}`;
  const headers = { Accept: 'text/html, text/plain, */*;q=0.1', Referer: `${origin}/`, 'User-Agent': 'Mozilla/5.0' };
  const { connection, message } = imaginedExchange(config, origin + url, { client: STRANGER, headers });
  return new UnwaitingExchange(connection, message);
}

export class Probe {
  /** For each server, a table in which it answers everything. */
  private readonly tables = new WeakMap<Server, HostTable>();

  private constructor(private readonly site: Site) {}

  static async of(config: Config): Promise<Probe> {
    // Without virtual hosts there is no name to resolve. Each question names its server instead.
    return new Probe({ ...(await createSite({ ...config, virtualHosts: [] }, () => undefined)), config });
  }

  /** `url` is an escaped path. */
  async ask(server: Server, url: Bytes, role: Role): Promise<Answer> {
    let refusedBy: string | undefined;
    const site = this.siteFor(server, role, ({ module }) => (refusedBy = module));
    const exchange = exchangeFor(site.config, server, url);
    const { request, result } = await resolveExchange(site, exchange);
    exchange.end();
    return { request, status: typeof result === 'number' ? result : 200, refusedBy };
  }

  /** As the listing at `folderUrl` looks up its header. */
  include(server: Server, folderUrl: Bytes, name: Bytes, role: Role): Answer {
    const site = this.siteFor(server, role, () => undefined);
    const exchange = exchangeFor(site.config, server, escapePath(folderUrl));
    const { request: listing } = receive(site, exchange);
    listing.uri = folderUrl;
    try {
      const request = lookUpUri(listing, name);
      return { request, status: request.status };
    } catch {
      return { request: listing, status: 500 };
    } finally {
      exchange.end();
    }
  }

  private siteFor(server: Server, role: Role, errorLog: ErrorLog): Site {
    const hosts =
      this.tables.get(server) ??
      new HostTable({ ...this.site.config, mainServer: server, virtualHosts: [] }, new Map());
    this.tables.set(server, hosts);
    const { phases } = this.site;
    return { ...this.site, hosts, errorLog, phases: { ...phases, ...ROLES[role](phases) } };
  }
}

/** Whether it ends at something on the disk, and not in a rewrite. */
export const leadsTo = ({ status, request }: Answer, kind: 'file' | 'directory'): boolean =>
  status === 200 && request.kind === kind && request.handler !== REWRITE_HANDLER;

/** A handler may answer without a file, so a URL that has one is never taken for missing. */
export const isMissing = ({ status, request }: Answer): boolean =>
  status === 404 || (status === 200 && !request.file && request.handler === undefined);
