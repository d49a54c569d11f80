/** The state of one page while its elements run. */
import { Option } from '../../config/options.ts';
import { structure } from '../../config/structure.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Budget, checkLength } from './limits.ts';
import type { Attribute, Element } from './scanner.ts';
import { includeSettings } from './settings.ts';
import type { Variables } from './variables.ts';

/** Ends an element, and puts the page's error message in its place. */
export class ElementError extends Error {}

/** Text, or the content of something included. */
export type Output = Iterable<Bytes> | AsyncIterable<Bytes | Buffer>;

export type ElementRunner = (page: Page, element: Element) => Output | undefined;

/** `\$`, `$name`, or `${name}`. A brace that is never closed takes the rest of the text with it. */
const REFERENCE = /\\\$|\$(\w+)|\$\{([^}]+)\}|\$\{[^}]*$/g;
const CAPTURE = /^\d$/;

export class Page {
  readonly budget: Budget;
  errorMessage: Bytes;
  undefinedEcho: Bytes;
  timeFormat: Bytes;
  sizeFormat: 'abbrev' | 'bytes' = 'abbrev';
  /** `$0` to `$9`, from the last regular expression in a condition. */
  captures: readonly (Bytes | undefined)[] | undefined;

  constructor(
    readonly request: Request,
    readonly variables: Variables,
  ) {
    const settings = request.settings.of(includeSettings);
    this.budget = Budget.of(request.exchange);
    this.errorMessage = settings.errorMessage;
    this.undefinedEcho = settings.undefinedEcho;
    this.timeFormat = settings.timeFormat;
  }

  get mayExecute(): boolean {
    return (this.request.settings.of(structure).options.enabled & Option.IncludesWithExec) !== 0;
  }

  get usesLegacyGrammar(): boolean {
    return this.request.settings.of(includeSettings).usesLegacyGrammar;
  }

  valueOf(name: Bytes): Bytes | undefined {
    if (!CAPTURE.test(name)) return this.variables.get(name, this.timeFormat);
    // After an expression in the newer grammar, Apache shows elements only the whole match.
    return name === '0' || this.usesLegacyGrammar ? this.captures?.[Number(name)] : undefined;
  }

  /** Whether none of the value can have come from the client. A digit names a capture, whatever `#set` has set. */
  isLiteral(name: Bytes): boolean {
    return !CAPTURE.test(name) && this.variables.isLiteral(name);
  }

  /** Fills in the variables. `render` gets each one's name, and the text that is made so far. */
  substitute(text: Bytes, render: (name: Bytes, before: Bytes) => Bytes = (name) => this.valueOf(name) ?? ''): Bytes {
    let result = '';
    let at = 0;
    for (const { 0: reference, 1: bare, 2: braced, index } of text.matchAll(REFERENCE)) {
      const name = bare ?? braced;
      this.budget.spend('elements and attributes');
      result += text.slice(at, index);
      result += name === undefined ? (reference === '\\$' ? '$' : '') : render(name, result);
      checkLength(result.length);
      at = index + reference.length;
    }
    return this.budget.afford(result + text.slice(at));
  }

  /** Logs `message`, and returns what the reader sees. */
  complain(message: Bytes): Bytes {
    this.request.log('error', 'include', `${this.request.filename}: ${message}`);
    return this.errorMessage;
  }
}

/** The names and values, up to the first attribute that has no value: Apache stops there in silence. */
export function* pairsOf({ name, attributes }: Element): Iterable<[name: string, value: Bytes]> {
  if (attributes.length === 0) throw new ElementError(`#${name} needs an attribute`);
  for (const attribute of attributes) {
    if (attribute.value === undefined) return;
    yield [attribute.name, attribute.value];
  }
}

export const unknownAttribute = (element: Element, name: Attribute['name']): ElementError =>
  new ElementError(`#${element.name} has no attribute "${name}"`);
