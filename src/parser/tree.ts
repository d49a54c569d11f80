import type { Bytes } from '../text/bytes.ts';

/** Lines and columns count from 1; columns count bytes. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Span {
  readonly start: Position;
  /** Just past the last byte. */
  readonly end: Position;
}

export interface Word extends Span {
  /** Without its quotes and escapes. */
  readonly value: Bytes;
}

/** One line, continuations included. */
interface Line extends Span {
  readonly name: Bytes;
  /** The arguments as written, for the directives that split them in their own way. */
  readonly rawArgs: Bytes;
  readonly args: readonly Word[];
}

export interface DirectiveNode extends Line {
  readonly kind: 'directive';
}

/** The span is that of the opening tag. The name and the arguments are without the angle brackets. */
export interface SectionNode extends Line {
  readonly kind: 'section';
  readonly children: readonly SyntaxNode[];
  /** What is wrong with the opening tag. */
  readonly openFault?: Fault;
  /** What is wrong with the closing tag. */
  readonly closeFault?: Fault;
}

/** A fault stands in the tree where it was met, since whether it matters depends on the sections around it. */
export interface Fault extends Span {
  readonly kind: 'fault';
  readonly code:
    | 'unfinished-open'
    | 'unfinished-close'
    | 'unclosed-section'
    | 'mismatched-close'
    | 'stray-close'
    | 'nested-too-deep';
  readonly message: Bytes;
}

export type SyntaxNode = DirectiveNode | SectionNode | Fault;

/** Every fault in a tree, in the order of the text. */
export function faultsIn(nodes: readonly SyntaxNode[]): Fault[] {
  return nodes.flatMap((node) => {
    if (node.kind !== 'section') return node.kind === 'fault' ? [node] : [];
    return [node.openFault ?? [], faultsIn(node.children), node.closeFault ?? []].flat();
  });
}
