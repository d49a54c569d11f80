/** A `#` after a directive, which Apache reads as more arguments. */
import { isDeepStrictEqual } from 'node:util';
import { readArgs } from '../../../config/args.ts';
import { DirectiveError } from '../../../config/diagnostic.ts';
import type { AppliedDirective, Section } from '../../../config/section.ts';
import { scanWords } from '../../../parser/words.ts';
import type { Bytes } from '../../../text/bytes.ts';
import type { Findings } from '../findings.ts';

/** `# any text` or `#plain words`, but not a value such as `#fff`, `#*#` or `#recycle`. */
const COMMENT = /^(#+[ \t]+[^ \t]|#+[a-z]+[ \t][a-z \t]+$)/i;
/** In these a `#` is part of a pattern or a URL, and what follows the flags is ignored. */
const EXEMPT = /^Rewrite(Rule|Cond)$/i;

/** Whether the line is whole without the comment, and means something else with it. */
function changesMeaning({ directive, statement }: AppliedDirective, withoutComment: Bytes): boolean {
  try {
    return !isDeepStrictEqual(readArgs(directive.args, withoutComment), readArgs(directive.args, statement.rawArgs));
  } catch (error) {
    if (error instanceof DirectiveError) return false;
    throw error;
  }
}

export function checkComments(section: Section, findings: Findings): void {
  for (const applied of section.directives) {
    const { name, rawArgs, place } = applied.statement;
    if (!rawArgs.includes('#') || EXEMPT.test(name) || applied.directive.support !== 'implemented') continue;
    const hash = scanWords(rawArgs).find(({ start }) => start > 0 && COMMENT.test(rawArgs.slice(start)));
    if (!hash || !changesMeaning(applied, rawArgs.slice(0, hash.start))) continue;
    const comment = rawArgs.slice(hash.start);
    const message = `${name} takes "${comment}" as more arguments: give the comment a line of its own`;
    findings.warn(place, 'trailing-comment', message, hash.value);
  }
}
