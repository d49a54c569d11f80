/** `#if`, `#elif`, `#else` and `#endif`. As in Apache there is no stack, so a stray one is no error. */
import { decide } from './conditions.ts';
import { ElementError, type Page } from './page.ts';
import type { Element } from './scanner.ts';

export const isFlowElement = ({ name }: Element): boolean => ['if', 'elif', 'else', 'endif'].includes(name);

export class Flow {
  isShowing = true;
  /** Whether a branch of the innermost `#if` has been chosen. */
  private isDecided = true;
  /** After a faulty condition, `#else` does nothing. */
  private hasFailed = false;
  /** How many `#if`s are open within the text that is being skipped. */
  private skippedDepth = 0;

  constructor(private readonly page: Page) {}

  /** Throws an `ElementError`. */
  async follow(element: Element): Promise<void> {
    const { name, attributes } = element;
    if (name === 'if' && !this.isShowing) this.skippedDepth++;
    else if (this.skippedDepth > 0) this.skippedDepth -= name === 'endif' ? 1 : 0;
    else if (name === 'if' || name === 'elif') await this.branch(element);
    else if (attributes.length > 0) {
      if (this.isShowing) throw new ElementError(`#${name} takes no attributes`);
    } else if (name === 'endif') [this.isShowing, this.isDecided, this.hasFailed] = [true, true, false];
    else if (!this.hasFailed) [this.isShowing, this.isDecided] = [!this.isDecided, true];
  }

  private async branch({ name, attributes }: Element): Promise<void> {
    if (name === 'if') this.isDecided = false;
    this.isShowing = false;
    try {
      const source = attributes.length === 1 && attributes[0]?.name === 'expr' ? attributes[0].value : undefined;
      if (source === undefined) throw new ElementError(`#${name} takes one attribute, expr`);
      if (!this.isDecided) this.isShowing = this.isDecided = await decide(this.page, source);
    } catch (error) {
      [this.isDecided, this.hasFailed] = [false, true];
      throw error;
    }
  }
}
