/** `RewriteRule`, as it is read. */
import { toRegex } from '../../config/args.ts';
import type { Place } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Regex } from '../../text/pcre/regex.ts';
import type { Condition } from './condition.ts';
import { captureEscape, readRuleFlags, type RuleFlags } from './flags.ts';
import { compileTemplate, type Template } from './template.ts';
import { splitLine, splitNegation } from './words.ts';

export const RULE_USAGE = '[!]pattern substitution [flags]';

export interface Substitution {
  /** As it was written. */
  readonly text: Bytes;
  readonly template: Template;
  /** Which question mark starts the query. With `none` there is no query afterwards. */
  readonly queryMark: 'first' | 'last' | 'none';
}

export interface Rule {
  readonly place: Place;
  readonly pattern: Regex;
  readonly isNegated: boolean;
  readonly conditions: readonly Condition[];
  /** Undefined for a rule that leaves the path alone. */
  readonly substitution: Substitution | undefined;
  readonly flags: RuleFlags;
}

function queryMarkOf(text: Bytes, flags: RuleFlags): Substitution['queryMark'] {
  if (text.endsWith('?')) return flags.appendQuery ? 'last' : 'none';
  if (flags.discardQuery && !text.includes('?')) return 'none';
  return flags.splitAtLastMark ? 'last' : 'first';
}

function readSubstitution(text: Bytes, flags: RuleFlags): Substitution {
  const queryMark = queryMarkOf(text, flags);
  const template = compileTemplate(queryMark === 'none' ? text.replace(/\?$/, '') : text, captureEscape(flags));
  return { text, template, queryMark };
}

export function readRule(line: Bytes, conditions: readonly Condition[], context: DirectiveContext): Rule {
  const [patternText, output, flagList] = splitLine(line, RULE_USAGE);
  const flags = readRuleFlags(flagList);
  const { isNegated, pattern } = splitNegation(patternText);
  const regex = toRegex(pattern, { ignoreCase: flags.ignoreCase === true });
  if (flags.proxy)
    context.warn('refused', 'RewriteRule: the flag P is not supported, and a request that it matches is refused');
  const substitution = output === '-' || flags.refuse ? undefined : readSubstitution(output, flags);
  return { place: context.statement.place, pattern: regex, isNegated, conditions, substitution, flags };
}
