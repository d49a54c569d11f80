/** Runs a list of rules. */
import { formatPlace } from '../../config/diagnostic.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { observers } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { rememberTypeAndHandler, setVariablesAndCookies } from './effects.ts';
import { ruleApplies } from './match.ts';
import { Pass, Refusal } from './pass.ts';
import type { Rule } from './rule.ts';
import { expandSubstitution, substitute } from './substitute.ts';
import { MAX_EXPANSION } from './template.ts';
import { escapeUrl, isUrl } from './url.ts';

/** Twice the longest request line. */
const MAX_PATH = 16_380;

/** Requests that have met `[END]`. It holds across internal redirects, but not in sub-requests. */
const ended = new WeakSet<Request>();

export const hasEnded = (request: Request | undefined): boolean =>
  request !== undefined && (ended.has(request) || hasEnded(request.previous));

/** One run of a list of rules, and what it has decided. The new path or URL is in `request.filename`. */
export class Rewriting extends Pass {
  /** The last rule that made a substitution. */
  lastRewriter: Rule | undefined;
  passesThrough = false;
  /** Whether a full URL of this server was made into a path. */
  wasReduced = false;
  private redirectStatus: Status | undefined;
  private rounds = 1;
  private readonly originalQuery = this.request.query;

  get hasChanged(): boolean {
    return this.lastRewriter !== undefined || this.passesThrough;
  }

  get isRedirect(): boolean {
    return !this.passesThrough && isUrl(this.request.filename);
  }

  /** Returns a status if a rule ends the request. */
  run(rules: readonly Rule[]): Status | undefined {
    let at = 0;
    for (let rule = rules[at]; rule; rule = rules[at]) {
      try {
        if (this.isLeftOut(rule)) at++;
        else if (!ruleApplies(rule, this)) at = afterChain(rules, at);
        else {
          this.apply(rule);
          if (rule.flags.refuse) return this.checkQuery(rule) ?? this.answer(rule.flags.status);
          at = this.nextAfter(rule, at);
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return this.refuse(rule, error.status, error.message);
      }
    }
    // A redirect that a later rule turns back into a path leaves its status behind, on an ordinary response.
    if (this.redirectStatus && !this.isRedirect) this.request.status = this.redirectStatus;
    return this.lastRewriter && this.checkQuery(this.lastRewriter);
  }

  /** Sends the client to `url`. A query that no rule has changed is escaped already. */
  redirect(url: Bytes): Status {
    const { query, headersOut } = this.request;
    const escapes = !this.lastRewriter?.flags.noEscape;
    const search = query === undefined ? '' : `?${escapes && query !== this.originalQuery ? escapePath(query) : query}`;
    headersOut.set('Location', (escapes ? escapeUrl(url) : url) + search);
    return this.answer(this.redirectStatus ?? 302);
  }

  /** Within an error document, a rule's answer counts as a new one, and not as that document's failure. */
  private answer(status: Status): Status {
    this.request.status = 200;
    return status;
  }

  private isLeftOut({ flags }: Rule): boolean {
    return this.request.main !== undefined && (flags.notInSubrequests ?? flags.redirect ?? false);
  }

  private apply(rule: Rule): void {
    const { request } = this;
    const { substitution, flags, place } = rule;
    const output = substitution ? expandSubstitution(substitution, flags, this) : '';
    setVariablesAndCookies(flags, this);
    const kind = substitution && substitute(this, output, substitution, flags);
    if (kind) this.lastRewriter = rule;
    if (kind === 'reduced') this.wasReduced = true;
    if (kind === 'url') this.redirectStatus = flags.status;
    else rememberTypeAndHandler(flags, this);
    const text = request.filename + request.search;
    observers.get(request.exchange)?.({ kind: 'result', request, place, text, holds: true });
    if (request.filename.length > MAX_PATH || text.length > MAX_EXPANSION)
      throw new Refusal(500, 'the rewritten URL is too long');
    if (kind && flags.proxy) throw proxyRefusal(request);
  }

  /** The position of the rule to try after one that applied. */
  private nextAfter({ flags }: Rule, at: number): number {
    if (flags.passThrough) this.passesThrough = true;
    else if (flags.end) ended.add(this.request);
    if (flags.passThrough ?? flags.end ?? flags.last ?? flags.proxy) return Infinity;
    if (flags.maxRounds === undefined) return at + 1 + (flags.skip ?? 0);
    if (++this.rounds >= flags.maxRounds) throw new Refusal(500, `[N] has reached ${flags.maxRounds} rounds`);
    this.checkTime();
    return 0;
  }

  private checkQuery(rule: Rule): Status | undefined {
    const willBeEscaped = this.isRedirect && !this.lastRewriter?.flags.noEscape;
    return !willBeEscaped && /[\0- \x7f]/.test(this.request.query ?? '')
      ? this.refuse(rule, 403, 'the new query has a space or a control character: escape it with [B]')
      : undefined;
  }

  private refuse({ place }: Rule, status: Status, reason: Bytes): Status {
    return this.request.fail(status, 'rewrite', `${formatPlace(place)}: RewriteRule: ${reason}`);
  }
}

/** A rule that fails takes those that are chained to it along. */
function afterChain(rules: readonly Rule[], at: number): number {
  let last = at;
  while (rules[last]?.flags.chain) last++;
  return last + 1;
}

/** Without mod_proxy, Apache cannot pass the request on either, and forbids it. */
function proxyRefusal({ site, filename }: Request): Refusal {
  const status = site.config.environment.modules.has('proxy') ? 501 : 403;
  return new Refusal(status, `the flag P is not supported, so the request is not passed to ${filename}`);
}
