import type { Bytes } from '../../text/bytes.ts';

/** Offsets into the template's text. `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Text {
  readonly kind: 'text';
  readonly text: Bytes;
}

/** Art HTML Listing's `<!--#name key="value"-->`, or CD2HTML's `<%name argument%>`. */
export interface Tag extends Range {
  readonly kind: 'tag';
  readonly syntax: 'art' | 'cd2html';
  /** In lower case, as the keys of `attributes` are. */
  readonly name: Bytes;
  readonly attributes: ReadonlyMap<Bytes, Bytes>;
  /** All that follows the name of a CD2HTML tag. */
  readonly argument: Bytes;
}

/** An `if`, `for` or `repeat`, with what it holds. */
export interface Block {
  readonly kind: 'block';
  readonly tag: Tag;
  readonly body: readonly TemplateNode[];
  /** What follows `else` or `elserepeat`. */
  readonly otherwise: readonly TemplateNode[];
}

export type TemplateNode = Text | Tag | Block;

export const SECTION_NAMES = ['head', 'headlines', 'values', 'footlines', 'footer'] as const;

export type SectionName = (typeof SECTION_NAMES)[number];

/** A template without CD2HTML's section marks is all head. */
export interface TemplateTree {
  readonly sections: Readonly<Record<SectionName, readonly TemplateNode[]>>;
  readonly firstMark: Tag | undefined;
}

export class TemplateSyntaxError extends Error {
  constructor(
    message: Bytes,
    readonly range: Range,
  ) {
    super(message);
  }
}

/** A tag's name as messages show it. */
export const spell = ({ syntax, name }: Pick<Tag, 'syntax' | 'name'>): Bytes =>
  syntax === 'art' ? `<!--#${name}-->` : `<%${name}%>`;
