/** The tree of `Require` lines and containers, and its verdict on a request. */
import type { DirectiveContext } from '../../config/directive.ts';
import { Registry } from '../../config/module.ts';
import type { Request } from '../../request/request.ts';
import type { Place } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';

/** The verdict of a kind that only Apache has. It could be either answer, so no negation turns it into one. */
interface Unknown {
  readonly unsupported: Bytes;
}

/** `needs-user` is a denial that logging in might change; `error` fails the request whatever else holds. */
export type Verdict = 'granted' | 'denied' | 'needs-user' | 'neutral' | 'error' | Unknown;

export type Test = (request: Request) => Verdict;

/** Turns the rest of a `Require` line into a test. */
export type RequirementKind = (rawArgs: Bytes, context: DirectiveContext) => Test;

/** By the first word after `Require`. */
export const requirements = new Registry<RequirementKind>();

/** Warns at load, and refuses each request that the other rules do not settle. */
export const unsupportedRequirement =
  (name: Bytes): RequirementKind =>
  (_, context) => {
    context.warn('unsupported', `Require ${name} is not supported, so what it guards is refused`);
    return () => ({ unsupported: name });
  };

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
  all: ['denied', 'unknown', 'needs-user', 'granted', 'neutral'],
  any: ['granted', 'needs-user', 'unknown', 'denied', 'neutral'],
} as const;

function combine({ kind, rules }: Container, request: Request): Verdict {
  const precedence = PRECEDENCE[kind];
  const rank = (verdict: Exclude<Verdict, 'error'>): number =>
    precedence.indexOf(typeof verdict === 'string' ? verdict : 'unknown');
  let strongest: Exclude<Verdict, 'error'> = 'neutral';
  for (const rule of rules) {
    const verdict = judge(rule, request, kind);
    if (verdict === 'error' || verdict === precedence[0]) return verdict;
    if (rank(verdict) < rank(strongest)) strongest = verdict;
  }
  return strongest;
}

function unknownIn(rule: Rule, request: Request): Unknown | undefined {
  if (rule.kind !== 'requirement') return rule.rules.map((child) => unknownIn(child, request)).find(Boolean);
  const verdict = judge(rule, request);
  return typeof verdict === 'string' ? undefined : verdict;
}

/** A negated rule can deny, and never grants. A rule for other methods stands aside. */
export function judge(rule: Rule, request: Request, parent: Container['kind'] = 'all'): Verdict {
  if (!covers(rule, request.method)) return parent === 'all' ? 'granted' : 'neutral';
  const verdict = rule.kind === 'requirement' ? rule.test(request) : combine(rule, request);
  if (!rule.isNegated || verdict === 'error' || typeof verdict !== 'string') return verdict;
  // Negated, `needs-user` turns neutral, which would hide an unsupported rule that it has outranked.
  if (verdict === 'needs-user' && rule.kind !== 'requirement') return unknownIn(rule, request) ?? 'neutral';
  return verdict === 'granted' ? 'denied' : 'neutral';
}

export const nameOfVerdict = (verdict: Verdict): string => (typeof verdict === 'string' ? verdict : 'unsupported');

/** The `Require` lines that a verdict comes from: the one that settles a container, or all that agree with it. */
export function decidersOf(rule: Rule, request: Request): Requirement[] {
  if (rule.kind === 'requirement') return [rule];
  const verdict = nameOfVerdict(combine(rule, request));
  const agrees = (child: Rule): boolean =>
    covers(child, request.method) && nameOfVerdict(judge(child, request)) === verdict;
  const isSettledByOne = verdict === 'error' || verdict === PRECEDENCE[rule.kind][0];
  const deciders = isSettledByOne ? [rule.rules.find(agrees) ?? []].flat() : rule.rules.filter(agrees);
  return deciders.flatMap((child) => decidersOf(child, request));
}
