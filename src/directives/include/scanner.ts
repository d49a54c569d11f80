/** Splits a page, as it arrives, into text and elements. */
import { type Bytes, fromBuffer, isSpace, lowerCase, splitOnce } from '../../text/bytes.ts';
import { checkLength } from './limits.ts';

export interface Tags {
  readonly startTag: Bytes;
  readonly endTag: Bytes;
}

export interface Attribute {
  /** In lower case. */
  readonly name: Bytes;
  /** Undefined if no `=` follows the name. */
  readonly value: Bytes | undefined;
}

export interface Element {
  /** In lower case. */
  readonly name: Bytes;
  readonly attributes: readonly Attribute[];
  /** Why it is malformed, if it is. */
  readonly fault?: string | undefined;
}

const QUOTES = ['"', "'", '`'];

/** Reads one element, from just after its start tag. */
class ElementReader {
  constructor(
    private readonly text: Bytes,
    public at: number,
    private readonly endTag: Bytes,
  ) {}

  /** Undefined if the text ends first. */
  read(): Element | undefined {
    const name = lowerCase(this.takeUntil(() => this.atSpace() || this.atEndTag()));
    const attributes: Attribute[] = [];
    this.skipSpace();
    // The end tag counts only between attributes, so `var=a-->` does not end the element.
    while (!this.atEndTag()) {
      if (this.at >= this.text.length) return undefined;
      attributes.push(this.readAttribute());
      this.skipSpace();
    }
    this.at += this.endTag.length;
    if (name === '') return { name, attributes, fault: 'an element has no name' };
    const isWhole = attributes.every((attribute) => attribute.name !== '');
    return { name, attributes, fault: isWhole ? undefined : `a value in #${name} has no name` };
  }

  private readAttribute(): Attribute {
    if (QUOTES.includes(this.next)) return { name: '', value: this.readValue() };
    const name = lowerCase(this.takeUntil(() => this.atSpace() || this.next === '='));
    this.skipSpace();
    if (this.next !== '=') return { name, value: undefined };
    this.at++;
    this.skipSpace();
    return { name, value: splitOnce(this.readValue(), '\0')[0] };
  }

  /** A backslash escapes the quote, and nothing else: not even a backslash. */
  private readValue(): Bytes {
    const quote = this.next;
    if (!QUOTES.includes(quote)) return this.takeUntil(() => this.atSpace());
    this.at++;
    const value = this.takeUntil(() => this.next === quote && this.text[this.at - 1] !== '\\');
    this.at++;
    return value.replaceAll(`\\${quote}`, quote);
  }

  private get next(): Bytes {
    return this.text.charAt(this.at);
  }

  private atSpace(): boolean {
    return isSpace(this.text.charCodeAt(this.at));
  }

  private atEndTag(): boolean {
    return this.text.startsWith(this.endTag, this.at);
  }

  private skipSpace(): void {
    while (this.atSpace()) this.at++;
  }

  private takeUntil(stops: () => boolean): Bytes {
    const start = this.at;
    while (this.at < this.text.length && !stops()) this.at++;
    return this.text.slice(start, this.at);
  }
}

/** Where `text` ends in something that the next chunk could make into `tag`. */
function startOfPartial(text: Bytes, from: number, tag: Bytes): number {
  let at = Math.max(from, text.length - tag.length + 1);
  while (!tag.startsWith(text.slice(at))) at++;
  return at;
}

/** Yields what is complete in `text`, and returns the rest. */
function* split(text: Bytes, { startTag, endTag }: Tags): Generator<Bytes | Element, Bytes> {
  for (let at = 0; ;) {
    const start = text.indexOf(startTag, at);
    const end = start === -1 ? startOfPartial(text, at, startTag) : start;
    if (end > at) yield text.slice(at, end);
    const reader = new ElementReader(text, end + startTag.length, endTag);
    const element = start === -1 ? undefined : reader.read();
    if (!element) return text.slice(end);
    yield element;
    at = reader.at;
  }
}

/** Yields undefined before it waits for more of the page. */
export async function* scan(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  tags: Tags,
): AsyncIterable<Bytes | Element | undefined> {
  let rest = '';
  for await (const chunk of chunks) {
    rest = yield* split(rest + fromBuffer(chunk), tags);
    checkLength(rest.length);
    yield undefined;
  }
  yield rest.startsWith(tags.startTag) ? { name: '', attributes: [], fault: 'the last element is not closed' } : rest;
}
