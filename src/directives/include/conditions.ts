/** Decides the `expr` of `#if` and `#elif`, in either grammar. */
import { DirectiveError } from '../../config/diagnostic.ts';
import { settle } from '../../request/exchange.ts';
import { lookUpUri } from '../../request/subrequest.ts';
import { BoundedCache } from '../../text/bounded-cache.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';
import { compileRegex } from '../../text/pcre/compile.ts';
import { RegexSyntaxError } from '../../text/pcre/regex.ts';
import { type Condition, conditionExpression, type Evaluation } from '../expression/index.ts';
import { type Comparison, type LegacyCondition, parseLegacyCondition } from './legacy-grammar.ts';
import { ElementError, type Page } from './page.ts';

const CACHE_BYTES = 4 * 1024 * 1024;
/** A rough measure of a compiled expression, for each byte of its text. */
const COMPILED_BYTES = 64;

const createCache = (): BoundedCache<Bytes, Condition> => new BoundedCache(CACHE_BYTES);

function compile({ request }: Page, source: Bytes): Condition {
  const { environment } = request.site.config;
  const cache = environment.shared(createCache);
  try {
    const condition = cache.get(source) ?? conditionExpression(source, { environment, scope: {}, isRestricted: true });
    cache.set(source, condition, source.length * COMPILED_BYTES);
    return condition;
  } catch (error) {
    throw error instanceof DirectiveError ? new ElementError(error.message) : error;
  }
}

async function decideExpression(page: Page, source: Bytes): Promise<boolean> {
  const condition = compile(page, source);
  page.variables.computeThoseIn(source, page.timeFormat);
  const evaluation: Evaluation = { captures: page.captures, vary: [] };
  const holds = await settle(() => condition(page.request, evaluation));
  if (evaluation.failed) throw new ElementError(`"${source}" has no value`);
  page.captures = evaluation.captures;
  return holds;
}

/** The orders of two strings under which each comparison holds. */
const ORDERS: Readonly<Record<Comparison, readonly number[]>> = {
  '=': [0],
  '==': [0],
  '!=': [-1, 1],
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
};

function matches(page: Page, text: Bytes, pattern: Bytes): boolean {
  try {
    page.captures = compileRegex(pattern).exec(text)?.groups;
    return page.captures !== undefined;
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error;
    // Apache takes it for a match, and so shows what the condition was meant to guard.
    throw new ElementError(`the regular expression "${pattern}" cannot be used: ${error.message}`);
  }
}

function hasMatch(condition: LegacyCondition): boolean {
  if (condition.kind === '&&' || condition.kind === '||') return hasMatch(condition.left) || hasMatch(condition.right);
  return condition.kind === 'not' ? hasMatch(condition.operand) : condition.kind === 'match';
}

async function decideLegacy(page: Page, condition: LegacyCondition): Promise<boolean> {
  switch (condition.kind) {
    case 'constant':
      return condition.value;
    case 'filled':
      return page.substitute(condition.text) !== '';
    case 'compare':
      return ORDERS[condition.operator].includes(
        compareBytes(page.substitute(condition.left), page.substitute(condition.right)),
      );
    case 'match':
      return matches(page, page.substitute(condition.text), page.substitute(condition.pattern));
    case 'accessible': {
      const target = page.substitute(condition.text);
      page.budget.spend('files and programs');
      return (await settle(() => lookUpUri(page.request, target))).status < 400;
    }
    case 'not':
      return !(await decideLegacy(page, condition.operand));
    default: {
      const left = await decideLegacy(page, condition.left);
      if (left !== (condition.kind === '||')) return decideLegacy(page, condition.right);
      // The answer is known, but a regular expression still leaves its captures.
      if (hasMatch(condition.right)) await decideLegacy(page, condition.right);
      return left;
    }
  }
}

/** Throws an `ElementError`. */
export const decide = (page: Page, source: Bytes): Promise<boolean> =>
  page.usesLegacyGrammar ? decideLegacy(page, parseLegacyCondition(source)) : decideExpression(page, source);
