import type { ByteSet } from './byte-set.ts';

export type Anchor =
  | 'start'
  | 'end'
  | 'endOrLastLineFeed'
  | 'lineStart'
  | 'lineEnd'
  | 'wordEdge'
  | 'notWordEdge'
  /** `\G` */
  | 'searchStart';

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Look {
  readonly kind: 'look';
  readonly behind: boolean;
  readonly negated: boolean;
  readonly body: Node;
}

/** The groups that a number or a name stands for. They are known only once the whole pattern is read. */
export type GroupNumbers = readonly number[];

export interface Conditional {
  readonly kind: 'conditional';
  readonly condition: Node;
  readonly yes: Node;
  readonly no: Node;
}

/** A pattern with its flags already applied: case, for one, is spelt out in the sets. */
export type Node =
  | { readonly kind: 'byte'; readonly set: ByteSet }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'capture'; readonly number: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'backReference'; readonly groups: GroupNumbers; readonly ignoreCase: boolean }
  | { readonly kind: 'isSet'; readonly groups: GroupNumbers }
  /** `\K` */
  | { readonly kind: 'restart' }
  | Repeat
  | Look
  | Conditional;

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
}

export const byte = (set: ByteSet): Node => ({ kind: 'byte', set });
export const anchor = (name: Anchor): Node => ({ kind: 'anchor', anchor: name });
export const sequence = (items: readonly Node[]): Node => ({ kind: 'sequence', items });
export const choice = (items: readonly Node[]): Node => ({ kind: 'choice', items });

export const alternativesOf = (node: Node): readonly Node[] => (node.kind === 'choice' ? node.items : [node]);

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'conditional') return [node.condition, node.yes, node.no];
  return 'items' in node ? node.items : 'body' in node ? [node.body] : [];
}

export const contains = (node: Node, kind: Node['kind']): boolean =>
  node.kind === kind || childrenOf(node).some((child) => contains(child, kind));

export function canBeEmpty(node: Node): boolean {
  if (node.kind === 'byte') return false;
  if (node.kind === 'look' || (node.kind === 'repeat' && node.min === 0)) return true;
  if (node.kind === 'choice' || node.kind === 'conditional') return childrenOf(node).some(canBeEmpty);
  return childrenOf(node).every(canBeEmpty);
}

/** Whether every match begins at the start of the subject. */
export function isAnchored(node: Node): boolean {
  if (node.kind === 'anchor') return node.anchor === 'start';
  if (node.kind === 'choice') return node.items.every(isAnchored);
  if (node.kind === 'sequence') return node.items.some(isAnchored);
  return (node.kind === 'capture' || node.kind === 'atomic') && isAnchored(node.body);
}

/** The length of every match of `node`, or NaN where it varies. */
export function fixedLength(node: Node): number {
  const common = (lengths: number[]): number => lengths.reduce((a, b) => (a === b ? a : NaN));
  switch (node.kind) {
    case 'byte':
      return 1;
    case 'look':
      return 0;
    case 'backReference':
      return NaN;
    case 'repeat':
      if (node.body.kind === 'look' && !node.body.behind) return 0;
      return node.min === node.max ? node.min * fixedLength(node.body) : NaN;
    case 'choice':
      return common(node.items.map(fixedLength));
    case 'conditional':
      return common([node.yes, node.no].map(fixedLength));
    default:
      return childrenOf(node).reduce((sum, child) => sum + fixedLength(child), 0);
  }
}
