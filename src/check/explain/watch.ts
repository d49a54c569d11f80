/** A site that keeps a journal of what happens to its requests. */
import type { Config } from '../../config/config.ts';
import type { Check, Decision, Module } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { createSite, type Site } from '../../request/site.ts';
import type { Status } from '../../request/status.ts';
import type { Step } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Message } from './report.ts';
import type { Configured } from './settings.ts';

/** A module has led the request to another file, or has answered it. */
export interface Turn {
  readonly kind: 'turn';
  readonly phase: 'translate' | 'type' | 'fixups';
  readonly module: string;
  readonly before: Configured & Pick<Request, 'uri' | 'file'>;
  readonly filename: Bytes;
  readonly status: Status | undefined;
}

type Happening =
  Step | Turn | { readonly kind: 'message'; readonly message: Message } | { readonly kind: 'received' | 'checked' };

/** `url` is what the request was for at the time: it may later go on as its index file. */
export type Event = Happening & { readonly request: Request; readonly url: Bytes };

export class Journal {
  /** Whether to keep what happens to the sub-requests of handlers, of which a large listing makes too many. */
  keepsEntries = false;
  private events: Event[] = [];

  add(request: Request, happening: Happening): void {
    const isOfContent = request.main !== undefined && request.outermost.reachedHandler;
    if (!isOfContent || this.keepsEntries) this.events.push({ ...happening, request, url: request.uri });
  }

  /** The events since the last call. */
  take(): Event[] {
    const { events } = this;
    this.events = [];
    return events;
  }
}

function watchHooks(site: Site, journal: Journal): Site['phases'] {
  const modules: readonly Module[] = site.config.environment.modules.loaded;
  const note =
    (kind: 'received' | 'checked'): Check =>
    (request) => {
      journal.add(request, { kind });
      return undefined;
    };

  const watchTurns = <Outcome extends ReturnType<Decision>>(
    phase: Turn['phase'],
    hook: (request: Request) => Outcome,
  ): typeof hook => {
    const module = modules.find(({ hooks }) => hooks?.[phase] === hook)?.name ?? 'core';
    return (request) => {
      const { server, sections, uri, file, filename } = request;
      const outcome = hook(request);
      const status = typeof outcome === 'number' ? outcome : undefined;
      const before = { site, server, sections, uri, file };
      if (status !== undefined || request.filename !== filename)
        journal.add(request, { kind: 'turn', phase, module, before, filename: request.filename, status });
      return outcome;
    };
  };

  const { phases } = site;
  return {
    ...phases,
    received: [note('received'), ...phases.received],
    translate: phases.translate.map((hook) => watchTurns('translate', hook)),
    access: [note('checked'), ...phases.access],
    type: phases.type.map((hook) => watchTurns('type', hook)),
    fixups: phases.fixups.map((hook) => watchTurns('fixups', hook)),
  };
}

/** Its error log is the journal. An exchange that is observed logs at every level. */
export async function watchedSite(config: Config, journal: Journal): Promise<Site> {
  const site = await createSite(
    config,
    ({ request, level, module, message }) =>
      request && journal.add(request, { kind: 'message', message: { level, module, message } }),
  );
  return { ...site, phases: watchHooks(site, journal) };
}
