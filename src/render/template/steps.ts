/** A compiled template is made of steps. */
import type { Bytes } from '../../text/bytes.ts';
import type { Regex } from '../../text/pcre/regex.ts';
import { compileFormatting, type Formatting } from './format.ts';
import type { Wait } from './meter.ts';
import type { Page } from './page.ts';
import { isTrue, textOf, type Value, type Variable } from './variable.ts';

export type Step = (page: Page) => Wait;

/** A value this long may take a while to format or to match, however little comes of it. */
const LONG_VALUE_BYTES = 1024;

const after = (wait: Wait, next: () => Wait): Wait => (wait ? wait.then(next) : next());

export function sequence(steps: readonly Step[]): Step {
  const finish = async (page: Page, wait: Wait, start: number): Promise<void> => {
    await wait;
    for (let at = start; at < steps.length; at++) await steps[at]?.(page);
  };
  return (page) => {
    for (let at = 0; at < steps.length; at++) {
      const wait = steps[at]?.(page);
      if (wait) return finish(page, wait, at + 1);
    }
    return undefined;
  };
}

export const literal =
  (text: Bytes): Step =>
  (page) =>
    page.write(text);

function withValue({ read }: Variable, use: (page: Page, value: Value) => Wait): Step {
  const useSlowly = (page: Page, value: Value): Wait => after(page.readClock(), () => use(page, value));
  return (page) => {
    const value = read(page);
    if (value instanceof Promise) return value.then((known) => useSlowly(page, known));
    return typeof value === 'string' && value.length > LONG_VALUE_BYTES ? useSlowly(page, value) : use(page, value);
  };
}

export function echo(variable: Variable, formatting: Formatting = {}): Step {
  const format = compileFormatting(variable.kind, formatting);
  return withValue(variable, (page, value) => page.write(format(value)));
}

export function condition(variable: Variable, pattern: Regex | undefined, yes: Step, no: Step): Step {
  const { kind } = variable;
  return withValue(variable, (page, value) => {
    const chosen = (pattern ? pattern.test(textOf(value, kind)) : isTrue(value, kind)) ? yes : no;
    const wait = page.countStep() ?? (pattern && page.readClock());
    return wait ? wait.then(() => chosen(page)) : chosen(page);
  });
}
