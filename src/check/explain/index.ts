/** Puts one request through the real pipeline, and says how it came by its answer. */
import type { Config } from '../../config/config.ts';
import { getsListing } from '../../directives/autoindex/handler.ts';
import { type ExchangeOptions, type ImaginedExchange, imaginedExchange } from '../../request/imagined.ts';
import type { Reply } from '../../request/reply.ts';
import type { Request } from '../../request/request.ts';
import { respond } from '../../request/respond.ts';
import type { Site } from '../../request/site.ts';
import { observers } from '../../request/trace.ts';
import { withValidHeaders } from '../../server/send.ts';
import { splitHostAndPort } from '../../text/address.ts';
import { type Bytes, fromUnicode } from '../../text/bytes.ts';
import { accessOf } from './access.ts';
import { hostOf, localAddressFor, originFor } from './host.ts';
import { indexKeywords, optionKeywords } from './keywords.ts';
import { listingOf } from './omissions.ts';
import type { Message, Report, Target } from './report.ts';
import { chainOf, gaveWayToErrorDocument, isDecisive, stepsOf } from './route.ts';
import { withoutSecrets } from './secrets.ts';
import { lineInForce, mergedSettingsOf, sectionsOf, settingsOf } from './settings.ts';
import { type Event, Journal, watchedSite } from './watch.ts';

function imagine(site: Site, url: string, options: ExchangeOptions): ImaginedExchange {
  const { connection, message } = imaginedExchange(site.config, url, options);
  const nameIn = (authority: Bytes = ''): Bytes => splitHostAndPort(authority)?.host ?? '';
  const urlHost = nameIn(/\/\/([^/?#]*)/.exec(url)?.[1]);
  const localAddress = localAddressFor(site, urlHost, nameIn(message.headers.get('Host')), connection.localPort);
  return imaginedExchange(site.config, url, options, { localAddress });
}

function targetOf({ filename, pathInfo, file, handler, walked }: Request): Target | null {
  if (!filename.startsWith('/') || !(file ?? walked)) return null;
  const kind = file?.kind === 'link' ? 'other' : (file?.kind ?? 'missing');
  return { path: filename, pathInfo, kind, handler: handler ?? null };
}

/** Each once: a step that has waited runs again, and says the same again. */
function messagesOf(events: readonly Event[]): Message[] {
  const messages = events.flatMap((event) => (event.kind === 'message' ? event.message : []));
  return [...new Map(messages.map((one) => [one.message, one])).values()];
}

async function describe(reply: Reply, exchange: ImaginedExchange, journal: Journal): Promise<Omit<Report, 'request'>> {
  const all = journal.take();
  const whole = chainOf(all.findLast(({ kind }) => kind === 'received')?.request ?? reply.request);
  // The settings that matter are those of the request that failed, not those of its error document.
  const subject = whole.find(gaveWayToErrorDocument) ?? reply.request;
  const wasNotRun = ({ filename }: Request): boolean => exchange.withheld.includes(filename);
  const isWithheld = wasNotRun(subject);
  const chain = isWithheld ? chainOf(subject) : whole;
  const events = all.filter(({ request }) => isDecisive(request, chain));
  const own = events.filter(({ request }) => chainOf(subject).includes(request.outermost));
  const messages = messagesOf(all.filter(({ request }) => chain.includes(request.outermost) && !wasNotRun(request)));
  const settings = settingsOf(subject);
  const isListed = subject.reachedHandler && getsListing(subject);
  const merged = mergedSettingsOf(subject);
  return {
    status: isWithheld ? null : reply.status,
    headers: isWithheld ? [] : Array.from(reply.headers, ([name, value]) => ({ name, value })),
    messages,
    programs: [...new Set(isWithheld ? [subject.filename] : exchange.withheld)],
    host: hostOf(subject),
    steps: stepsOf(events, isWithheld ? undefined : reply.request),
    target: targetOf(subject),
    access: accessOf(own),
    sections: sectionsOf(subject),
    options: optionKeywords(merged),
    indexOptions: indexKeywords(merged),
    settings,
    listing: isListed ? await listingOf(subject, journal, lineInForce(settings, 'Options')) : null,
  };
}

/** `config` must have been loaded after `keepHistory`. `given` is a full URL or a path. */
export async function explain(config: Config, given: string, options: ExchangeOptions): Promise<Report> {
  const journal = new Journal();
  const site = await watchedSite(config, journal);
  const url = given.startsWith('/') ? originFor(config) + given : given;
  const exchange = imagine(site, url, options);
  observers.set(exchange, (step) => journal.add(step.request, step));
  try {
    const { message, connection } = exchange;
    const request = { method: message.method, url: fromUnicode(url), client: connection.remoteAddress };
    const reply = withValidHeaders(await respond(site, exchange));
    return withoutSecrets({ request, ...(await describe(reply, exchange, journal)) }, message.headers);
  } finally {
    exchange.end();
  }
}
