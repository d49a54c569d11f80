import { DiskError } from '../disk/disk.ts';
import { readTextFile } from '../disk/text-file.ts';
import { parseConfig } from '../parser/parse.ts';
import { type DirectiveNode, type Fault, faultsIn, type SectionNode, type SyntaxNode } from '../parser/tree.ts';
import { scanWords } from '../parser/words.ts';
import { type Bytes, lowerCase, trim } from '../text/bytes.ts';
import { readArgs } from './args.ts';
import { type Diagnostics, DirectiveError, type Place, type Source } from './diagnostic.ts';
import { displayName, type ReadingDirective, type Statement } from './directive.ts';
import type { Environment } from './environment.ts';
import { checkHtaccess, type HtaccessRights } from './scope.ts';
import { substituteVariables } from './variables.ts';

const MAX_INCLUDE_DEPTH = 128;

type Line = Omit<Statement, 'body'>;

const includeDepth = (place: Place | undefined): number => (place ? includeDepth(place.source.includedFrom) + 1 : 0);

/**
 * The first of the two passes over a configuration: it turns text into statements, and runs the directives that
 * decide what is read. As in Apache, an error here comes before any error of the second pass.
 */
export class Reader {
  /** Every text that was read, in order. */
  readonly sources: Source[] = [];
  /** Sections left open at the end of the current file, outermost first. */
  private unclosed: Fault[] = [];

  constructor(
    private readonly environment: Environment,
    readonly diagnostics: Diagnostics,
    /** Set when reading an `.htaccess`. */
    readonly htaccess?: HtaccessRights,
  ) {}

  readFile(path: Bytes, includedFrom?: Place): Statement[] {
    // A file may include itself while a `Define` ends the cycle, so only the depth tells.
    if (includeDepth(includedFrom) > MAX_INCLUDE_DEPTH) throw new IncludeCycle(path, includedFrom);
    const text = readTextFile(this.environment.disk, path);
    if (text instanceof DiskError)
      throw new DirectiveError(`cannot read ${path}: ${text.reason}`, { code: 'unreadable-file' });
    return this.readSource({ path, text, includedFrom });
  }

  readSource(source: Source): Statement[] {
    this.sources.push(source);
    const outer = this.unclosed;
    this.unclosed = [];
    const statements = this.readNodes(parseConfig(source.text), source);
    for (const fault of this.unclosed) this.report(fault, source);
    this.unclosed = outer;
    return statements;
  }

  readNodes(nodes: readonly SyntaxNode[], source: Source): Statement[] {
    return nodes.flatMap((node) => {
      if (node.kind !== 'fault') return this.readNode(node, source);
      this.report(node, source);
      return [];
    });
  }

  private readNode(node: DirectiveNode | SectionNode, source: Source): readonly Statement[] {
    const line = this.substitute(node, { source, node });
    if (line.name === '') return [];
    const directive = this.environment.modules.find(line.name)[0]?.directive;
    if (directive?.stage === 'read') return this.execute(directive, line, node);
    return [{ ...line, body: node.kind === 'section' ? this.readBody(node, source) : [] }];
  }

  /** A variable may hold several words, or even the directive's name. */
  private substitute(node: DirectiveNode | SectionNode, place: Place): Line {
    const expand = (text: Bytes): Bytes => substituteVariables(text, this.environment, this.diagnostics, place);
    const prefix = node.kind === 'section' ? '<' : '';
    if (!node.name.includes('${')) return { name: prefix + node.name, rawArgs: trim(expand(node.rawArgs)), place };
    const text = expand(`${node.name} ${node.rawArgs}`);
    const [name] = scanWords(text);
    return { name: prefix + (name?.value ?? ''), rawArgs: trim(text.slice(name?.end)), place };
  }

  private execute(directive: ReadingDirective, line: Line, node: DirectiveNode | SectionNode): readonly Statement[] {
    const { place } = line;
    if (!this.isAdmitted(directive, line)) return [];
    if (node.kind === 'section' && node.openFault) this.report(node.openFault, place.source);
    const result = this.diagnostics.attempt(place, displayName(line.name), () =>
      directive.read(readArgs(directive.args, line.rawArgs), { place, reader: this, environment: this.environment }),
    );
    if (node.kind === 'section') {
      if (result === true) return this.readConditionalBody(node, place.source);
      this.checkSkippedBody(node, place);
    }
    return typeof result === 'object' ? result : [];
  }

  private isAdmitted(directive: ReadingDirective, { name, place }: Line): boolean {
    const problem = this.htaccess && checkHtaccess(lowerCase(name), directive, this.htaccess);
    if (!problem) return true;
    const severity = this.htaccess.ignoreForbidden ? 'warn' : 'error';
    this.diagnostics[severity](place, problem.code, `${displayName(name)} ${problem.message}`);
    return false;
  }

  private readBody({ children, closeFault }: SectionNode, source: Source): Statement[] {
    const isUnclosed = closeFault?.code === 'unclosed-section';
    if (isUnclosed) this.unclosed.push(closeFault);
    const body = this.readNodes(children, source);
    if (closeFault && !isUnclosed) this.report(closeFault, source);
    return body;
  }

  /** Apache lets the end of the file close a conditional section that holds, and whatever is open in it. */
  private readConditionalBody(node: SectionNode, source: Source): Statement[] {
    const before = this.unclosed.length;
    const body = this.readBody(node, source);
    for (const fault of this.unclosed.splice(before)) this.report(fault, source, 'warn');
    return body;
  }

  /** Tags must balance even where nothing is read. Apache blames the section that is skipped. */
  private checkSkippedBody(node: SectionNode, place: Place): void {
    const fault = faultsIn([node]).find(({ code }) => code !== 'unfinished-open');
    if (fault) this.diagnostics.error(place, fault.code, fault.message);
  }

  private report(fault: Fault, source: Source, severity: 'error' | 'warn' = 'error'): void {
    this.diagnostics[severity]({ source, node: fault }, fault.code, fault.message);
  }
}

/** Ends the whole reading: going on would visit a cycle with two includes 2^128 times. */
export class IncludeCycle extends Error {
  constructor(
    path: Bytes,
    readonly place: Place | undefined,
  ) {
    super(`includes are nested more than ${MAX_INCLUDE_DEPTH} deep: ${path} seems to include itself`);
  }
}
