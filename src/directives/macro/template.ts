import { DirectiveError } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';

const MAX_PARAMETER_BYTES = 8192;

const escapeRegExp = (text: Bytes): string => text.replace(/\W/g, '\\$&');
const quote = (value: Bytes): Bytes => `"${value.replace(/["\\]/g, '\\$&')}"`;

function checkParameters(parameters: readonly Bytes[]): void {
  if (parameters.join('').length > MAX_PARAMETER_BYTES) {
    throw new DirectiveError(`the parameters are longer than ${MAX_PARAMETER_BYTES} bytes`, { code: 'limit-exceeded' });
  }
  if (parameters.includes('')) throw new DirectiveError('a parameter has an empty name');
  const repeated = parameters.find((name, index) => parameters.indexOf(name) !== index);
  if (repeated) throw new DirectiveError(`the parameter "${repeated}" is named twice`, { word: repeated });
}

/** A macro's text, with holes for its parameters. A parameter is any run of bytes, found even inside a word. */
export class Template {
  private readonly text: Bytes;
  private readonly holes: RegExp | undefined;

  constructor(
    readonly parameters: readonly Bytes[],
    readonly lines: readonly Bytes[],
  ) {
    checkParameters(parameters);
    this.text = lines.join('\n');
    const longestFirst = parameters.toSorted((a, b) => b.length - a.length);
    this.holes = parameters.length > 0 ? new RegExp(longestFirst.map(escapeRegExp).join('|'), 'g') : undefined;
  }

  /** `spend` hears of each piece before it is added, and throws to stop a text that grows too large. */
  fill(values: readonly Bytes[], spend: (bytes: number) => void): Bytes {
    spend(this.text.length);
    if (!this.holes) return this.text;
    const byName = new Map(this.parameters.map((name, index) => [name, values[index]]));
    return this.text.replace(this.holes, (name) => {
      const value = byName.get(name) ?? '';
      spend(value.length);
      return name.startsWith('@') ? quote(value) : value;
    });
  }
}
