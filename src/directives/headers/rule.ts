/** Reads a `Header` or `RequestHeader` line, from its action on. */
import { choose, toRegex } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase, lowerCase, splitOnce } from '../../text/bytes.ts';
import { conditionExpression, type Evaluation } from '../expression/index.ts';
import type { ExpressionOrigin } from '../expression/types.ts';
import { type Action, checkLength, echo, edit, unset, VALUE_ACTIONS } from './actions.ts';
import { compileFormat } from './format.ts';

export interface Rule {
  readonly isEarly: boolean;
  readonly applies: (request: Request) => boolean;
  readonly act: Action;
}

/** The line's next word. `wanted` names it, should it be missing. */
type NextWord = (wanted: string) => Bytes;

type ActionReader = (next: NextWord, origin: ExpressionOrigin) => Action;

const nameFrom = (next: NextWord): Bytes => splitOnce(next("header's name"), ':')[0];

const withValue =
  (action: keyof typeof VALUE_ACTIONS): ActionReader =>
  (next, origin) => {
    const [name, value] = [nameFrom(next), compileFormat(next('value'), origin)];
    return VALUE_ACTIONS[action](name, (request) => checkLength(value(request)));
  };

const editing =
  (isGlobal: boolean): ActionReader =>
  (next, origin) =>
    edit(nameFrom(next), {
      pattern: toRegex(next('pattern')),
      replacement: compileFormat(next('replacement'), origin),
      isGlobal,
    });

export const REQUEST_ACTIONS: Readonly<Record<string, ActionReader>> = {
  add: withValue('add'),
  append: withValue('append'),
  merge: withValue('merge'),
  set: withValue('set'),
  setifempty: withValue('setifempty'),
  unset: (next) => unset(nameFrom(next)),
  edit: editing(false),
  'edit*': editing(true),
};

export const RESPONSE_ACTIONS: typeof REQUEST_ACTIONS = {
  ...REQUEST_ACTIONS,
  echo: (next) => echo(toRegex(next('pattern'))),
  note: withValue('note'),
};

function readCondition(clause: Bytes, origin: ExpressionOrigin): Rule['applies'] {
  const [kind, text = ''] = splitOnce(clause, '=');
  if (lowerCase(kind) === 'expr') {
    const holds = conditionExpression(text, origin);
    return (request) => {
      const evaluation: Evaluation = {};
      // Apache ignores a condition that has no value.
      return holds(request, evaluation) || evaluation.failed === true;
    };
  }
  const name = text.replace(/^!/, '');
  if (lowerCase(kind) !== 'env' || name === '') throw badWord(clause, 'early, env=[!]name or expr=expression');
  return (request) => request.env.has(name) === (name === text);
}

export function readRule(words: readonly Bytes[], actions: typeof REQUEST_ACTIONS, origin: ExpressionOrigin): Rule {
  // Apache takes a missing name for an empty one.
  const rest = words.length === 1 ? [...words, ''] : [...words];
  const next = (wanted: string): Bytes => {
    const word = rest.shift();
    if (word === undefined) throw new DirectiveError(`the ${wanted} is missing`, { code: 'argument-count' });
    return word;
  };
  const act = choose(actions, next('action'))(next, origin);
  const [clause, surplus] = rest;
  if (surplus !== undefined) {
    throw new DirectiveError(`too many arguments, from "${surplus}" on: a value with spaces needs quotes`, {
      code: 'argument-count',
      word: surplus,
    });
  }
  const isEarly = equalsIgnoringCase(clause ?? '', 'early');
  return { isEarly, act, applies: clause === undefined || isEarly ? () => true : readCondition(clause, origin) };
}
