/** A listing template to a tree. It knows which tags open and close blocks, and no variable. */
import type { Bytes } from '../../text/bytes.ts';
import { scanTemplate } from './scan.ts';
import {
  SECTION_NAMES,
  type SectionName,
  spell,
  type Tag,
  type TemplateNode,
  TemplateSyntaxError,
  type TemplateTree,
} from './tree.ts';

const MAX_NESTING = 64;

const OPENERS = new Set(['<!--#if-->', '<!--#for-->', '<!--#repeat-->', '<%repeat%>']);
/** Each with the name of the block that it belongs to. */
const DIVIDERS = new Map([
  ['<!--#else-->', 'if'],
  ['<!--#elserepeat-->', 'repeat'],
]);
const CLOSERS = new Map([
  ['<!--#endif-->', 'if'],
  ['<!--#endfor-->', 'for'],
  ['<!--#endrepeat-->', 'repeat'],
  ['<%endrepeat%>', 'repeat'],
]);

interface OpenBlock {
  readonly tag: Tag;
  readonly body: TemplateNode[];
  otherwise?: TemplateNode[];
}

const closerOf = ({ syntax, name }: Tag): Bytes => spell({ syntax, name: `end${name}` });

/** The section that a tag such as `<%---HEAD---%>` starts. */
const sectionOf = ({ syntax, name }: Tag): SectionName | undefined =>
  syntax === 'cd2html' ? SECTION_NAMES.find((section) => section === name.replaceAll('-', '')) : undefined;

class TreeBuilder {
  private readonly sections: Record<SectionName, TemplateNode[]> = {
    head: [],
    headlines: [],
    values: [],
    footlines: [],
    footer: [],
  };
  private section: SectionName = 'head';
  private firstMark: Tag | undefined;
  private readonly open: OpenBlock[] = [];

  add(node: TemplateNode): void {
    const block = this.open.at(-1);
    (block?.otherwise ?? block?.body ?? this.sections[this.section]).push(node);
  }

  addTag(tag: Tag): void {
    const spelling = spell(tag);
    const section = sectionOf(tag);
    if (section) this.startSection(section, tag);
    else if (OPENERS.has(spelling)) this.begin(tag);
    else if (DIVIDERS.has(spelling)) this.divide(tag, this.ownerOf(tag, DIVIDERS));
    else if (CLOSERS.has(spelling)) this.close(this.ownerOf(tag, CLOSERS));
    else this.add(tag);
  }

  finish(): TemplateTree {
    this.requireAllClosed();
    return { sections: this.sections, firstMark: this.firstMark };
  }

  private startSection(section: SectionName, mark: Tag): void {
    this.requireAllClosed();
    this.section = section;
    this.firstMark ??= mark;
  }

  private requireAllClosed(): void {
    const tag = this.open.at(-1)?.tag;
    if (tag) throw new TemplateSyntaxError(`${spell(tag)} has no ${closerOf(tag)}`, tag);
  }

  private begin(tag: Tag): void {
    if (this.open.push({ tag, body: [] }) > MAX_NESTING)
      throw new TemplateSyntaxError(`blocks are nested more than ${MAX_NESTING} deep`, tag);
  }

  private divide(tag: Tag, block: OpenBlock): void {
    if (block.otherwise) throw new TemplateSyntaxError(`${spell(block.tag)} takes only one ${spell(tag)}`, tag);
    block.otherwise = [];
  }

  private close({ tag, body, otherwise = [] }: OpenBlock): void {
    this.open.pop();
    this.add({ kind: 'block', tag, body, otherwise });
  }

  private ownerOf(tag: Tag, owners: ReadonlyMap<Bytes, string>): OpenBlock {
    const name = owners.get(spell(tag)) ?? '';
    const block = this.open.at(-1);
    if (block?.tag.name === name) return block;
    const problem = block ? `stands where ${closerOf(block.tag)} is due` : `follows no ${spell({ ...tag, name })}`;
    throw new TemplateSyntaxError(`${spell(tag)} ${problem}`, tag);
  }
}

/** Throws a `TemplateSyntaxError`. */
export function parseTemplate(text: Bytes): TemplateTree {
  const builder = new TreeBuilder();
  for (const node of scanTemplate(text)) {
    if (node.kind === 'tag') builder.addTag(node);
    else builder.add(node);
  }
  return builder.finish();
}
