/** Turns the tree of a template, in either syntax, into the steps that render it. */
import type { Source } from '../../config/diagnostic.ts';
import { parseTemplate } from '../../parser/template/parse.ts';
import {
  type Block,
  spell,
  type Tag,
  type TemplateNode,
  TemplateSyntaxError,
  type TemplateTree,
} from '../../parser/template/tree.ts';
import type { Box, Facts } from '../../render/template/data.ts';
import { listLoop, LISTS, repeat, sectionLoop, shared, treeLoop } from '../../render/template/loops.ts';
import { condition, echo, literal, sequence, type Step } from '../../render/template/steps.ts';
import type { Template } from '../../render/template/template.ts';
import type { Variable } from '../../render/template/variable.ts';
import { TREE_VARIABLES, VARIABLES } from '../../render/template/variables/index.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { folderOf, resolvePath } from '../../text/path.ts';
import { formattingOf, numberUpTo, oneOf, patternOf, required } from './attributes.ts';
import { INDEX_MARKS, variableOfTag } from './cd2html.ts';
import { placeIn, TemplateError } from './problem.ts';

const MAX_INCLUDES = 32;
const MAX_REPEAT = 1000;
const LOOP_NAMES = [...(Object.keys(LISTS) as (keyof typeof LISTS)[]), 'tree'] as const;
const MARKS = ['real', 'recurse', 'endrecurse'];

/** The text of a template's file. Throws a `TemplateError` without a place. */
export type ReadText = (path: Bytes) => Bytes;

/** The loop that is being compiled, and what its body has used so far. */
interface Loop {
  readonly name: (typeof LOOP_NAMES)[number];
  isLive: boolean;
  isMarked: boolean;
  isRepeating: boolean;
}

class Compiler {
  private readonly facts = new Set<keyof Facts>();
  private readonly thumbnails: Box[] = [];
  private hasTree = false;
  private loop: Loop | undefined;
  private hasSections = false;
  private hasIndex = false;
  private includes = 0;
  private bytes = 0;

  constructor(
    private readonly read: ReadText,
    private readonly maxBytes: number,
    /** Whether an earlier pass found that the page shows a tree. */
    private readonly showsTree: boolean,
  ) {}

  compile(path: Bytes): Template {
    const run = this.file({ path, text: this.read(path) });
    // An index links to the headlines of subfolders, so it is what asks for them.
    const hasTree = this.hasTree || (this.hasSections && this.hasIndex);
    return { run, facts: this.facts, thumbnails: this.thumbnails, hasTree };
  }

  private file(source: Source): Step {
    if ((this.bytes += source.text.length) > this.maxBytes)
      throw new TemplateError(`with ${source.path} the template has more than ${this.maxBytes} bytes`);
    try {
      return this.sections(parseTemplate(source.text), source);
    } catch (error) {
      throw error instanceof TemplateSyntaxError
        ? new TemplateError(error.message, placeIn(source, error.range))
        : error;
    }
  }

  private sections({ sections, firstMark }: TemplateTree, source: Source): Step {
    const compile = (nodes: readonly TemplateNode[]): Step => this.nodes(nodes, source);
    const head = compile(sections.head);
    if (!firstMark) return head;
    this.hasSections = true;
    this.enterLoop('entries', firstMark);
    const middle = sectionLoop(
      compile(sections.headlines),
      compile(sections.values),
      compile(sections.footlines),
      this.showsTree,
    );
    this.loop = undefined;
    return sequence([head, middle, compile(sections.footer)]);
  }

  private enterLoop(name: Loop['name'], tag: Tag): Loop {
    if (this.loop) throw new TemplateSyntaxError('loops cannot be nested', tag);
    return (this.loop = { name, isLive: false, isMarked: false, isRepeating: false });
  }

  private nodes(nodes: readonly TemplateNode[], source: Source): Step {
    return sequence(
      nodes.map((node) => {
        if (node.kind === 'text') return literal(node.text);
        return node.kind === 'block' ? this.block(node, source) : this.tag(node, source);
      }),
    );
  }

  private tag(tag: Tag, source: Source): Step {
    if (spell(tag) === '<%include%>') return this.include(tag, source);
    if (tag.syntax === 'cd2html') {
      this.hasIndex ||= INDEX_MARKS.has(tag.name);
      return echo(this.use(variableOfTag(tag, this.showsTree)));
    }
    if (tag.name !== 'echo') throw new TemplateSyntaxError(`${spell(tag)} is not a known tag`, tag);
    const variable = this.variable(tag);
    return echo(variable, formattingOf(tag, variable));
  }

  private block(block: Block, source: Source): Step {
    const { tag, body, otherwise } = block;
    if (tag.name === 'for') return this.for(block, source);
    if (tag.name === 'repeat') return this.repeat(block, source);
    return condition(this.variable(tag), patternOf(tag), this.nodes(body, source), this.nodes(otherwise, source));
  }

  private for({ tag, body }: Block, source: Source): Step {
    const name = oneOf(tag, required(tag, 'var'), LOOP_NAMES);
    const loop = this.enterLoop(name, tag);
    const step = this.nodes(body, source);
    this.loop = undefined;
    this.hasTree ||= name === 'tree';
    // A body that cannot tell the artificial items from real ones is spared them.
    if (name === 'tree') return treeLoop(step, loop.isMarked);
    return loop.isLive ? listLoop(name, step) : shared(listLoop(name, step));
  }

  private repeat({ tag, body, otherwise }: Block, source: Source): Step {
    const { loop } = this;
    if (!loop || loop.name === 'tree')
      throw new TemplateSyntaxError(
        `${spell(tag)} belongs in VALUES, or in a loop over entries, files or folders`,
        tag,
      );
    if (loop.isRepeating) throw new TemplateSyntaxError(`${spell(tag)} cannot be nested`, tag);
    const count = tag.syntax === 'art' ? required(tag, 'var') : tag.argument.replace(/^=[ \t]*/, '');
    loop.isRepeating = true;
    const step = repeat(numberUpTo(tag, count, 1, MAX_REPEAT), this.nodes(body, source), this.nodes(otherwise, source));
    loop.isRepeating = false;
    return step;
  }

  private include(tag: Tag, source: Source): Step {
    if (tag.argument === '') throw new TemplateSyntaxError('<%include%> needs the name of a file', tag);
    if (++this.includes > MAX_INCLUDES)
      throw new TemplateSyntaxError(`more than ${MAX_INCLUDES} files are included, or one includes itself`, tag);
    const path = resolvePath(folderOf(source.path), tag.argument);
    try {
      return this.file({ path, text: this.read(path), includedFrom: placeIn(source, tag) });
    } catch (error) {
      throw error instanceof TemplateError && !error.place ? new TemplateSyntaxError(error.message, tag) : error;
    }
  }

  private variable(tag: Tag): Variable {
    const name = required(tag, 'var');
    const isInTree = this.loop ? this.loop.name === 'tree' : this.showsTree;
    const variable = (isInTree ? TREE_VARIABLES : VARIABLES).get(lowerCase(name));
    if (!variable) throw new TemplateSyntaxError(`"${name}" is not a known variable`, tag);
    if (this.loop && MARKS.includes(lowerCase(name))) this.loop.isMarked = true;
    return this.use(variable);
  }

  private use(variable: Variable): Variable {
    if (variable.fact) this.facts.add(variable.fact);
    if (variable.thumbnail) this.thumbnails.push(variable.thumbnail);
    if (variable.isLive && this.loop) this.loop.isLive = true;
    return variable;
  }
}

/** Throws a `TemplateError`. */
export function compileTemplate(path: Bytes, read: ReadText, maxBytes: number): Template {
  const template = new Compiler(read, maxBytes, false).compile(path);
  // A total or an index may stand above the tree that it is about.
  return template.hasTree ? new Compiler(read, maxBytes, true).compile(path) : template;
}
