import type { Bytes } from '../bytes.ts';
import { backReference, NAME_CLOSERS, readAtom } from './atoms.ts';
import { initialFlags, readFlags } from './flags.ts';
import { Groups } from './groups.ts';
import { type RegexOptions, RegexSyntaxError } from './regex.ts';
import { Scanner } from './scanner.ts';
import { alternativesOf, choice, contains, fixedLength, type Node, type Pattern, sequence } from './tree.ts';

// PCRE's own limits.
const MAX_DEPTH = 250;
const MAX_COUNT = 65535;

const QUANTIFIER = /[*+?]|\{(\d+)(,\d*)?\}/y;
/** Anchors, `\K` and `[[:<:]]`. */
const UNREPEATABLE = new Set<Node['kind']>(['anchor', 'restart', 'sequence']);

/** What may follow a `(` in PCRE, but not here. */
const UNSUPPORTED_GROUPS: readonly [RegExp, string][] = [
  [/\?(R|[-+]?\d+|&\w*|P>\w*)\)?/y, 'the recursion or group call'],
  [/\?\((R\d*\)|R&|DEFINE\)|VERSION[>=])/y, 'the condition'],
  [/\?C/y, 'the callout'],
  [/\?<?\*/y, 'the non-atomic assertion'],
  [/\*[\w:]+\)?/y, 'the verb'],
];

class Parser {
  private readonly groups: Groups;
  private depth = 0;

  constructor(private readonly scanner: Scanner) {
    this.groups = new Groups(scanner);
  }

  pattern(): Pattern {
    const root = choice(this.alternatives());
    if (!this.scanner.atEnd) throw this.scanner.error('a ) has no opening (');
    return { root, names: this.groups.finish(), groupCount: this.groups.count };
  }

  private alternatives(shareNumbers = false): Node[] {
    const { groups } = this;
    const before = groups.last;
    const items: Node[] = [];
    let highest = before;
    do {
      if (shareNumbers) groups.last = before;
      items.push(this.sequence());
      highest = Math.max(highest, groups.last);
    } while (this.scanner.take('|'));
    groups.last = highest;
    return items;
  }

  private sequence(): Node {
    const { scanner } = this;
    const items: Node[] = [];
    while (this.findItem()) {
      if (this.seesSyntax(QUANTIFIER)) throw scanner.error(`${scanner.next()} has nothing to repeat`);
      const item = this.seesSyntax('(') ? this.parenthesis() : readAtom(scanner, this.groups);
      if (item) items.push(UNREPEATABLE.has(item.kind) ? item : this.quantified(item));
    }
    return sequence(items);
  }

  private findItem(): boolean {
    this.skipIgnored();
    return !this.scanner.atEnd && !this.seesSyntax(/[|)]/y);
  }

  private seesSyntax(token: string | RegExp): boolean {
    return !this.scanner.isQuoting && this.scanner.sees(token);
  }

  private skipIgnored(): void {
    while (this.scanner.takeQuoteMark() || (!this.scanner.isQuoting && this.takeCommentOrSpace()));
  }

  private takeCommentOrSpace(): boolean {
    const { scanner } = this;
    if (scanner.flags.has('x') && scanner.match(/[ \t-\r\x85]+|#[^\n]*/y)) return true;
    if (!scanner.take('(?#')) return false;
    if (!scanner.match(/[^)]*\)/y)) throw scanner.error('a comment has no closing )');
    return true;
  }

  private quantified(body: Node): Node {
    const { scanner } = this;
    this.skipIgnored();
    const match = scanner.isQuoting ? undefined : scanner.match(QUANTIFIER);
    if (!match) return body;
    const [min, max] = this.bounds(match);
    const suffix = scanner.match(/[?+]/y)?.[0];
    if (suffix === '+') return { kind: 'atomic', body: { kind: 'repeat', body, min, max, lazy: false } };
    return { kind: 'repeat', body, min, max, lazy: (suffix === '?') !== scanner.flags.has('U') };
  }

  private bounds([text, least, rest]: RegExpExecArray): [min: number, max: number] {
    if (least === undefined) return [text === '+' ? 1 : 0, text === '?' ? 1 : Infinity];
    const min = Number(least);
    const max = rest && rest !== ',' ? Number(rest.slice(1)) : min;
    if (Math.max(min, max) > MAX_COUNT) throw this.scanner.error(`${text} counts beyond ${MAX_COUNT}`);
    if (max < min) throw this.scanner.error(`${text} counts backwards`);
    return [min, rest === ',' ? Infinity : max];
  }

  /** Gives nothing for a bare `(?i)`, whose flags last to the end of the group around it. */
  private parenthesis(): Node | undefined {
    const { scanner } = this;
    const outerFlags = scanner.flags;
    scanner.next();
    this.refuseUnsupported();
    if (scanner.match(/\?(?![=!<>|'P(])/y)) {
      readFlags(scanner);
      if (scanner.next() === ')') return undefined;
      return this.enclosed(outerFlags, () => choice(this.alternatives()));
    }
    if (scanner.take('?P=')) return backReference(scanner, this.groups.byName(this.groups.readName(')')));
    return this.enclosed(outerFlags, () => this.group());
  }

  private refuseUnsupported(): void {
    for (const [pattern, feature] of UNSUPPORTED_GROUPS) {
      const text = this.scanner.peek(pattern)?.[0];
      if (text !== undefined) throw this.scanner.unsupported(`${feature} (${text}`);
    }
  }

  private enclosed(outerFlags: Scanner['flags'], read: () => Node): Node {
    if (++this.depth > MAX_DEPTH) throw this.scanner.error('groups are nested too deeply');
    const node = read();
    if (!this.scanner.take(')')) throw this.scanner.error('a ( has no closing )');
    this.scanner.flags = outerFlags;
    this.depth--;
    return node;
  }

  private group(): Node {
    const { scanner, groups } = this;
    const look = scanner.match(/\?(<?)([=!])/y);
    if (look) return this.look(look[1] === '<', look[2] === '!');
    if (scanner.take('?>')) return { kind: 'atomic', body: choice(this.alternatives()) };
    if (scanner.take('?|')) return choice(this.alternatives(true));
    if (scanner.take('?')) {
      if (scanner.sees('(')) return this.conditional();
      if (scanner.take('P') && !scanner.sees('<')) throw scanner.error('(?P needs <name> or =name');
      return this.capture(groups.readName(scanner.next() === '<' ? '>' : "'"));
    }
    return scanner.flags.has('n') ? choice(this.alternatives()) : this.capture();
  }

  private capture(name?: string): Node {
    return { kind: 'capture', number: this.groups.open(name), body: choice(this.alternatives()) };
  }

  private look(behind: boolean, negated: boolean): Node {
    const { scanner } = this;
    const body = choice(this.alternatives());
    if (contains(body, 'restart')) throw scanner.error('\\K is not allowed in a lookaround');
    if (behind && !alternativesOf(body).every((item) => fixedLength(item) <= MAX_COUNT)) {
      if (contains(body, 'backReference')) throw scanner.unsupported('a back-reference in a lookbehind');
      throw scanner.error('each alternative of a lookbehind needs a fixed length');
    }
    return { kind: 'look', behind, negated, body };
  }

  private conditional(): Node {
    const { scanner } = this;
    scanner.next();
    const condition = scanner.sees(/\?<?[=!]/y) ? this.enclosed(scanner.flags, () => this.group()) : this.groupTest();
    this.skipIgnored();
    const [yes = sequence([]), no = sequence([]), third] = this.alternatives();
    if (third) throw scanner.error('a condition has more than two alternatives');
    return { kind: 'conditional', condition, yes, no };
  }

  private groupTest(): Node {
    const { scanner, groups } = this;
    const number = scanner.match(/([-+]?\d+)\)/y)?.[1];
    if (number !== undefined) return { kind: 'isSet', groups: groups.byNumber(number) };
    const closer = NAME_CLOSERS[scanner.match(/[<']/y)?.[0] ?? ''] ?? '';
    return { kind: 'isSet', groups: groups.byName(groups.readName(`${closer})`)) };
  }
}

/** Reads the syntax of PCRE2 10.42 outside UTF mode. Throws `RegexSyntaxError`. */
export function parsePattern(source: Bytes, options: RegexOptions): Pattern {
  if (source.length > MAX_COUNT) throw new RegexSyntaxError(`the pattern is longer than ${MAX_COUNT} bytes`);
  return new Parser(new Scanner(source, initialFlags(options))).pattern();
}
