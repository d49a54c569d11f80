import { optional, toRegex, word } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { OVERRIDE_CLASSES, readingDirective } from '../config/directive.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { APACHE_VERSION } from '../text/version.ts';

const OPERATORS: Readonly<Record<string, readonly number[]>> = {
  '=': [0],
  '==': [0],
  '>': [1],
  '>=': [0, 1],
  '<': [-1],
  '<=': [-1, 0],
};

/** The sign of our version against `version`, whose missing parts are 0. */
function compareWith(version: Bytes): number {
  if (!/^\d+(\.\d*){0,2}$/.test(version)) throw badWord(version, 'a version such as 2.4 or 2.4.10');
  const theirs = version.split('.').map(Number);
  const differences = APACHE_VERSION.split('.').map((part, index) => Number(part) - (theirs[index] ?? 0));
  return Math.sign(differences.find((difference) => difference !== 0) ?? 0);
}

function holds(operator: Bytes, operand: Bytes): boolean {
  const pattern = operator === '~' ? operand : operator.startsWith('=') ? /^\/(.*)\/$/s.exec(operand)?.[1] : undefined;
  if (pattern !== undefined) return toRegex(pattern).test(APACHE_VERSION);
  const signs = Object.hasOwn(OPERATORS, operator) ? OPERATORS[operator] : undefined;
  if (!signs) throw badWord(operator, `one of ${Object.keys(OPERATORS).join(' ')} ~`);
  return signs.includes(compareWith(operand));
}

/** mod_version: `<IfVersion>`, which sees the release of Apache that htindex follows. */
export const version = defineModule({
  name: 'version',
  builtIn: true,
  directives: {
    '<IfVersion': readingDirective({
      args: [word('[[!]operator]'), optional(word('version'))],
      override: OVERRIDE_CLASSES,
      help: `Read the body if the comparison holds for ${APACHE_VERSION}.`,
      read: ([first, second]) => {
        if (second === undefined) return holds('=', first);
        return first.startsWith('!') ? !holds(first.slice(1), second) : holds(first, second);
      },
    }),
  },
});
