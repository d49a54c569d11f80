import { type ByteSet, runsOf } from './byte-set.ts';
import { type Anchor, canBeEmpty, childrenOf, contains, type Node, type Repeat } from './tree.ts';

/** Without the `u` and `i` flags, JavaScript's `\b` knows only ASCII, as PCRE's does. */
const ANCHORS: Record<Anchor, string | undefined> = {
  start: '^',
  end: '$',
  endOrLastLineFeed: '(?=\\n?$)',
  lineStart: '(?:^|(?<=\\n)(?!$))',
  lineEnd: '(?![^\\n])',
  wordEdge: '\\b',
  notWordEdge: '\\B',
  searchStart: undefined,
};

class NoEquivalent extends Error {}

function spellByte(code: number): string {
  const char = String.fromCharCode(code);
  return /\w/.test(char) ? char : `\\x${code.toString(16).padStart(2, '0')}`;
}

function spellSet(set: ByteSet): string {
  const runs = runsOf(set).map(([first, last]) => spellByte(first) + (first === last ? '' : `-${spellByte(last)}`));
  const members = runs.join('');
  return members.length === 1 ? members : `[${members}]`;
}

/** Whether every match of `node` sets every group in it. */
function setsAllGroups(node: Node): boolean {
  const maySkip = (node.kind === 'choice' && node.items.length > 1) || (node.kind === 'repeat' && node.min === 0);
  return maySkip ? !contains(node, 'capture') : childrenOf(node).every(setsAllGroups);
}

/** JavaScript refuses a round that matches nothing, and forgets the groups of earlier rounds. PCRE does neither. */
function repeatsAlike({ body, min, max }: Repeat): boolean {
  return (min === max || !canBeEmpty(body)) && (max <= 1 || setsAllGroups(body));
}

class Translator {
  private groupCount = 0;

  spell(node: Node): string {
    switch (node.kind) {
      case 'byte':
        return spellSet(node.set);
      case 'anchor':
        return ANCHORS[node.anchor] ?? this.giveUp();
      case 'sequence':
        return node.items.map((item) => this.spell(item)).join('');
      case 'choice':
        return `(?:${node.items.map((item) => this.spell(item)).join('|')})`;
      case 'capture':
        return node.number === ++this.groupCount ? `(${this.spell(node.body)})` : this.giveUp();
      case 'repeat':
        return this.spellRepeat(node);
      case 'look':
        // JavaScript reads a lookbehind from right to left, which changes what its groups hold.
        if (node.behind && contains(node, 'capture')) this.giveUp();
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${this.spell(node.body)})`;
      default:
        return this.giveUp();
    }
  }

  private spellRepeat(node: Repeat): string {
    const { min, max, lazy } = node;
    const body = this.spell(node.body);
    if (min === 0 && max === 1) return lazy ? `(?:|${body})` : `(?:${body}|)`;
    if (!repeatsAlike(node)) this.giveUp();
    return `(?:${body}){${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`;
  }

  private giveUp(): never {
    throw new NoEquivalent();
  }
}

/** The source of a `RegExp` that gives PCRE's very matches and groups, if there is one. */
export function translate(root: Node): string | undefined {
  try {
    return new Translator().spell(root);
  } catch (error) {
    if (error instanceof NoEquivalent) return undefined;
    throw error;
  }
}
