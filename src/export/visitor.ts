/** Asks the pipeline as a stranger would: from afar, without a password, and with no program run for them. */
import { type Config, onDisk } from '../config/config.ts';
import { processSettings } from '../directives/core/process.ts';
import { SURVEY_KEY } from '../directives/core/spelling.ts';
import type { Disk } from '../disk/disk.ts';
import { nameKey } from '../request/dns.ts';
import { settle } from '../request/exchange.ts';
import { ImaginedExchange, imaginedExchange } from '../request/imagined.ts';
import type { ErrorLog } from '../request/log.ts';
import type { Request } from '../request/request.ts';
import { resolveExchange } from '../request/respond.ts';
import { guard } from '../request/run.ts';
import { createSite, type Site } from '../request/site.ts';
import type { Status } from '../request/status.ts';
import { BoundedCache } from '../text/bounded-cache.ts';
import type { Bytes } from '../text/bytes.ts';

/** Reserved for documentation, so that no rule trusts it. */
const STRANGER = '192.0.2.1';
const KEPT_SURVEYS = 64;

/** Each file is asked for in an exchange of its own, and these would all repeat the same slow work. */
class StrangerExchange extends ImaginedExchange {
  constructor(
    { connection, message }: ImaginedExchange,
    target: Bytes,
    private readonly surveys: BoundedCache<string, unknown>,
  ) {
    super(connection, { ...message, target });
    // The address has no name, and DNS need not say so.
    this.once(nameKey(STRANGER), () => undefined);
  }

  /** On a disk that ignores case, the spelling of each name is checked against a list of its whole folder. */
  override once<T>(key: string, compute: () => T): T {
    if (!key.startsWith(SURVEY_KEY)) return super.once(key, compute);
    const survey = (this.surveys.get(key) as T | undefined) ?? compute();
    this.surveys.set(key, survey, 1);
    return survey;
  }
}

export class Visitor {
  private readonly surveys = new BoundedCache<string, unknown>(KEPT_SURVEYS);

  private constructor(
    private readonly site: Site,
    private readonly first: ImaginedExchange,
  ) {}

  /** The visitor finds `disk` in place of the one that the configuration came from. `url` chooses the host. */
  static async arrive(config: Config, disk: Disk, url: string, errorLog: ErrorLog): Promise<Visitor> {
    const site = await createSite(onDisk(config, disk), errorLog);
    const ports = config.mainServer.settings.of(processSettings).listens.map(({ port }) => port);
    const localPort = url.startsWith('/') && !ports.includes(80) ? ports[0] : undefined;
    return new Visitor(site, imaginedExchange(config, url, { client: STRANGER }, localPort ? { localPort } : {}));
  }

  /** The escaped path of the URL that the visitor came by. */
  get start(): Bytes {
    return this.first.message.target;
  }

  /** Resolves an escaped path, and gives `use` the status that refuses it, if any. What it opens is closed after. */
  async resolve<T>(target: Bytes, use: (request: Request, refusal: Status | undefined) => Promise<T> | T): Promise<T> {
    const exchange = new StrangerExchange(this.first, target, this.surveys);
    try {
      const { request, result } = await resolveExchange(this.site, exchange);
      return await use(request, typeof result === 'number' ? result : await settle(() => guard(request)));
    } finally {
      exchange.end();
    }
  }

  /** Like `resolve`, but undefined for what is refused. */
  visit<T>(target: Bytes, use: (request: Request) => Promise<T | undefined> | T | undefined): Promise<T | undefined> {
    return this.resolve(target, (request, refusal) => (refusal === undefined ? use(request) : undefined));
  }
}
