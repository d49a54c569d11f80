/** `RewriteCond`. */
import { toRegex } from '../../config/args.ts';
import { badWord, type Place } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { DiskError, type FileInfo, infoOf } from '../../disk/disk.ts';
import { lookUpFile, lookUpUri } from '../../request/subrequest.ts';
import { type Bytes, compareBytes, equalsIgnoringCase, leadingInteger, lowerCase } from '../../text/bytes.ts';
import { conditionExpression } from '../expression/index.ts';
import type { Evaluation } from '../expression/types.ts';
import type { Captures, Pass } from './pass.ts';
import { compileTemplate, type Template } from './template.ts';
import { splitLine, splitNegation } from './words.ts';

export const CONDITION_USAGE = 'text [!]pattern [flags]';

/** A match that has captures gives them in place of `true`. */
type Test = (input: Bytes, pass: Pass) => boolean | Captures;

export interface Condition {
  readonly place: Place;
  readonly input: Template;
  readonly test: Test;
  readonly isNegated: boolean;
  readonly orNext: boolean;
  readonly varies: boolean;
}

const fileTest =
  (holds: (info: FileInfo) => boolean): Test =>
  (path, { request }) => {
    const info = infoOf(request.site.disk, path);
    return info !== undefined && holds(info);
  };

const isLink: Test = (path, { request }) => {
  const info = request.site.disk.lstat(path);
  return !(info instanceof DiskError) && info.kind === 'link';
};

const isReachableUrl: Test = (url, pass) => {
  const sub = url === '' ? undefined : pass.lookAhead(lookUpUri, url);
  return sub !== undefined && sub.status < 400;
};

const isReachableFile: Test = (path, pass) => {
  const sub = path === '' ? undefined : pass.lookAhead(lookUpFile, path);
  return sub !== undefined && sub.status < 300 && infoOf(sub.site.disk, sub.filename) !== undefined;
};

const FILE_TESTS = new Map<Bytes, Test>([
  ['-d', fileTest(({ kind }) => kind === 'directory')],
  ['-f', fileTest(({ kind }) => kind === 'file')],
  ['-s', fileTest(({ kind, size }) => kind === 'file' && size > 0)],
  ['-x', fileTest(({ mode }) => (mode & 0o111) !== 0)],
  ['-h', isLink],
  ['-l', isLink],
  ['-L', isLink],
  ['-F', isReachableFile],
  ['-U', isReachableUrl],
]);

/** For each operator, the signs of a comparison that satisfy it. */
const ORDERS: Readonly<Record<string, readonly number[]>> = {
  ...{ '<': [-1], '<=': [-1, 0], '=': [0], '>=': [0, 1], '>': [1] },
  ...{ '-lt': [-1], '-le': [-1, 0], '-eq': [0], '-ge': [0, 1], '-gt': [1], '-ne': [-1, 1] },
};

type Compare = (a: Bytes, b: Bytes) => number;

/** Apache's integers have 32 bits here. */
const byNumber: Compare = (a, b) => (leadingInteger(a) | 0) - (leadingInteger(b) | 0);
/** Despite the manual, the shorter text always comes first, except under `[NC]`. */
const byLength: Compare = (a, b) => a.length - b.length || compareBytes(a, b);
const byLetters: Compare = (a, b) => compareBytes(lowerCase(a), lowerCase(b));

/** An operator with nothing after it is a regular expression. */
function comparison(pattern: Bytes, ignoreCase: boolean): Test | undefined {
  const operator = /^(?:-(?:[lg][te]|eq|ne)(?=.)|(?=..)(?:[<>]=?|=))/s.exec(pattern)?.[0];
  if (operator === undefined) return undefined;
  const operand = pattern === '=""' ? '' : pattern.slice(operator.length);
  const compare = operator.startsWith('-') ? byNumber : ignoreCase ? byLetters : byLength;
  const signs = ORDERS[operator] ?? [];
  return (input) => signs.includes(Math.sign(compare(input, operand)));
}

function regexTest(pattern: Bytes, ignoreCase: boolean): Test {
  const regex = toRegex(pattern, { ignoreCase });
  return (input) => regex.exec(input)?.groups ?? false;
}

function expressionTest(text: Bytes, varies: boolean, context: DirectiveContext): Test {
  const holds = conditionExpression(text, context);
  return (_, { request }) => {
    const evaluation: Evaluation = varies ? {} : { vary: [] };
    return holds(request, evaluation) && (evaluation.captures ?? true);
  };
}

export function readCondition(line: Bytes, context: DirectiveContext): Condition {
  const [input, text, flags] = splitLine(line, CONDITION_USAGE);
  const unknown = flags.find(({ name }) => !/^(nc|nocase|or|ornext|nv|novary)$/.test(name));
  if (unknown) throw badWord(unknown.text, 'one of the flags NC, OR and NV');
  const has = (...names: string[]): boolean => flags.some(({ name }) => names.includes(name));
  const [ignoreCase, orNext, varies] = [has('nc', 'nocase'), has('or', 'ornext'), !has('nv', 'novary')];
  const { isNegated, pattern } = splitNegation(text);
  const test = equalsIgnoringCase(input, 'expr')
    ? expressionTest(pattern, varies, context)
    : (FILE_TESTS.get(pattern) ?? comparison(pattern, ignoreCase) ?? regexTest(pattern, ignoreCase));
  return { place: context.statement.place, input: compileTemplate(input), test, isNegated, orNext, varies };
}
