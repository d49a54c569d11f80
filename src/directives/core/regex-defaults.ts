import { any, choose, word } from '../../config/args.ts';
import { structure } from '../../config/structure.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';
import type { RegexOptions } from '../../text/pcre/regex.ts';
import { splitSign } from '../../text/sign.ts';

/** Apache's manual lists EXTENDED too, and Apache refuses it. */
const FIELDS = { ICASE: 'ignoreCase', DOTALL: 'dotAll', DOLLAR_ENDONLY: 'dollarEndOnly' } as const;

const NONE: RegexOptions = { ignoreCase: false, dotAll: false, dollarEndOnly: false };

/** Each word without a sign drops all that came before it, even on the same line. */
function applyOption(options: RegexOptions, text: Bytes): RegexOptions {
  if (equalsIgnoringCase(text, 'none')) return NONE;
  const { sign, name } = splitSign(text);
  return { ...(sign === '' ? NONE : options), [choose(FIELDS, name)]: sign !== '-' };
}

export const RegexDefaultOptions = structure.directive({
  args: [any(word('none|[+|-]option'))],
  where: 'global',
  help: 'The flags of the regular expressions that follow: ICASE, DOTALL, DOLLAR_ENDONLY.',
  apply: ([words], _, { environment }) => {
    environment.regexDefaults = words.reduce(applyOption, environment.regexDefaults);
    return {};
  },
});
