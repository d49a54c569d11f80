/** The tree of `Require` lines and containers, and its verdict on a request. */
import type { DirectiveContext } from '../../config/directive.ts';
import { Registry } from '../../config/module.ts';
import type { Request } from '../../request/request.ts';
import type { Place } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';

/** `needs-user` is a denial that logging in might change; `error` fails the request whatever else holds. */
export type Verdict = 'granted' | 'denied' | 'needs-user' | 'neutral' | 'error';

export type Test = (request: Request) => Verdict;

/** The words after `Require`, by the first of them. Each turns the rest of the line into a test. */
export const requirements = new Registry<(rawArgs: Bytes, context: DirectiveContext) => Test>();

export const grantIf = (holds: boolean): Verdict => (holds ? 'granted' : 'denied');

export interface Requirement {
  readonly kind: 'requirement';
  readonly isNegated: boolean;
  readonly coversMethod: (method: Bytes) => boolean;
  readonly test: Test;
  readonly place: Place;
}

export interface Container {
  readonly kind: 'all' | 'any';
  readonly isNegated: boolean;
  readonly rules: readonly Rule[];
}

export type Rule = Requirement | Container;

const covers = (rule: Rule, method: Bytes): boolean =>
  rule.kind === 'requirement' ? rule.coversMethod(method) : rule.rules.some((child) => covers(child, method));

/** For each container, the verdict that settles it at once, and then the others from the strongest down. */
const PRECEDENCE = {
  all: ['denied', 'needs-user', 'granted', 'neutral'],
  any: ['granted', 'needs-user', 'denied', 'neutral'],
} as const;

function combine({ kind, rules }: Container, request: Request): Verdict {
  const precedence = PRECEDENCE[kind];
  let strongest: Exclude<Verdict, 'error'> = 'neutral';
  for (const rule of rules) {
    const verdict = judge(rule, request, kind);
    if (verdict === 'error' || verdict === precedence[0]) return verdict;
    if (precedence.indexOf(verdict) < precedence.indexOf(strongest)) strongest = verdict;
  }
  return strongest;
}

/** A negated rule can deny, and never grants. A rule for other methods stands aside. */
export function judge(rule: Rule, request: Request, parent: Container['kind'] = 'all'): Verdict {
  if (!covers(rule, request.method)) return parent === 'all' ? 'granted' : 'neutral';
  const verdict = rule.kind === 'requirement' ? rule.test(request) : combine(rule, request);
  if (!rule.isNegated || verdict === 'error') return verdict;
  return verdict === 'granted' ? 'denied' : 'neutral';
}
