/** Whether a rule applies: its pattern, and then its conditions. */
import { observers } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Condition } from './condition.ts';
import type { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { expand } from './template.ts';

/** The path info comes back for every rule, even after a substitution has used it: hence the flag `DPI`. */
function subjectOf({ request, directory }: Pass): Bytes {
  if (directory === undefined) return request.filename;
  const path = request.filename + request.pathInfo;
  return path.startsWith(directory) ? path.slice(directory.length) : path;
}

function patternHolds({ pattern, isNegated, place }: Rule, pass: Pass): boolean {
  const { request } = pass;
  const text = subjectOf(pass);
  const match = pattern.exec(text);
  pass.ruleCaptures = match?.groups ?? [];
  const holds = (match !== undefined) !== isNegated;
  observers.get(request.exchange)?.({ kind: 'pattern', request, place, text, holds });
  return holds;
}

function conditionHolds({ input, test, isNegated, place }: Condition, pass: Pass): boolean {
  const { request } = pass;
  pass.headersRead = [];
  const text = expand(input, pass);
  const outcome = test(text, pass);
  if (typeof outcome !== 'boolean' && !isNegated) pass.conditionCaptures = outcome;
  const holds = (outcome !== false) !== isNegated;
  observers.get(request.exchange)?.({ kind: 'condition', request, place, text, holds });
  return holds;
}

/** An `[OR]` on the last condition has nothing to fail it, so that its group always holds. */
function conditionsHold({ conditions }: Rule, pass: Pass): boolean {
  const vary: Bytes[] = [];
  let isGroupSettled = false;
  pass.conditionCaptures = [];
  for (const condition of conditions) {
    if (!isGroupSettled && conditionHolds(condition, pass)) {
      if (condition.varies) vary.push(...pass.headersRead);
      isGroupSettled = true;
    }
    if (condition.orNext) continue;
    if (!isGroupSettled) return false;
    isGroupSettled = false;
  }
  if (vary.length > 0) pass.request.headersOut.append('Vary', vary.join(', '));
  return true;
}

export const ruleApplies = (rule: Rule, pass: Pass): boolean => patternHolds(rule, pass) && conditionsHold(rule, pass);
