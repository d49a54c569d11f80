import { decodeText } from '../disk/decode.ts';
import { DiskError } from '../disk/disk.ts';
import { readWholeFile } from '../disk/text-file.ts';
import { type DirectiveNode, type Fault, faultsIn, type SectionNode, type SyntaxNode } from '../parser/tree.ts';
import { scanWords } from '../parser/words.ts';
import { type Bytes, lowerCase, trim } from '../text/bytes.ts';
import { readArgs } from './args.ts';
import { type Diagnostics, DirectiveError, type Place, type Source } from './diagnostic.ts';
import { displayName, type ReadingDirective, type Statement } from './directive.ts';
import type { Environment } from './environment.ts';
import { Nesting } from './nesting.ts';
import { ParsedSource } from './parsed-source.ts';
import { placeAt } from './pasted.ts';
import { Quota, ReadingStopped } from './quota.ts';
import { checkHtaccess, type HtaccessRights } from './scope.ts';
import { type Surroundings, surroundings } from './surroundings.ts';
import { substituteVariables } from './variables.ts';

const MAX_INCLUDE_DEPTH = 128;
const MAX_EXPANSION_DEPTH = 100;
/** The parser limits the sections of one text. This is for those of all texts that lie within one another. */
const MAX_TOTAL_DEPTH = 200;
const FILE_START = { start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };

type Line = Omit<Statement, 'body'>;

const includeDepth = (place: Place | undefined): number => (place ? includeDepth(place.source.includedFrom) + 1 : 0);

/**
 * The first of the two passes over a configuration: it turns text into statements, and runs the directives that
 * decide what is read. As in Apache, an error here comes before any error of the second pass.
 */
export class Reader {
  /** Every text that was read, in order, except what macros expand to. */
  readonly sources: Source[] = [];
  private readonly quota: Quota;
  private nesting: Nesting;
  private totalDepth = 0;
  private readonly outerNestings: Nesting[] = [];
  private current: ParsedSource | undefined;

  constructor(
    private readonly environment: Environment,
    readonly diagnostics: Diagnostics,
    /** Set when reading an `.htaccess`. */
    readonly htaccess?: HtaccessRights,
  ) {
    this.quota = new Quota(htaccess !== undefined);
    this.nesting = new Nesting(diagnostics);
  }

  /** Whether the current line stands in a section such as `<VirtualHost>`, in its own file or one that includes it. */
  get isInSection(): boolean {
    return [this.nesting, ...this.outerNestings].some((nesting) => nesting.isInSection);
  }

  /** Without `includedFrom` it is the main file, which others may follow. */
  readFile(path: Bytes, includedFrom?: Place): Statement[] {
    const statements = this.readOneFile(path, includedFrom);
    if (includedFrom) return statements;
    const laterFiles = this.surroundings.flatMap((one) => one.laterFiles?.(this.environment) ?? []);
    return statements.concat(laterFiles.flatMap((later) => this.readOneFile(later)));
  }

  /** Reads a file's bytes as an editor saved them. */
  readSaved(path: Bytes, saved: Bytes, includedFrom?: Place): Statement[] {
    const { text, repairs } = decodeText(saved);
    const source = { path, text, includedFrom };
    for (const { code, message } of repairs)
      this.diagnostics.warn(placeAt(source, FILE_START), code, `the file ${message}`);
    return this.readSource(source);
  }

  readSource(source: Source): Statement[] {
    const isFirst = this.sources.push(source) === 1 && !this.htaccess;
    const defaults = isFirst ? this.surroundings.flatMap((one) => one.defaults ?? []) : [];
    return [...defaults, source].flatMap((one) => this.readWhole(one));
  }

  /** Reads a macro's text as if it stood in place of the current line. */
  readExpansion(source: Source): void {
    if (this.nesting.depth + includeDepth(source.includedFrom) > MAX_EXPANSION_DEPTH) {
      const message = `macros and sections are nested more than ${MAX_EXPANSION_DEPTH} deep`;
      throw new DirectiveError(message, { code: 'limit-exceeded' });
    }
    this.readText(source);
  }

  /** The lines inside the `<Macro>` that is being read. Undefined if it is never closed. */
  macroBody({ node }: Place): readonly Bytes[] | undefined {
    return this.current?.macroBody(node);
  }

  private get surroundings(): Surroundings[] {
    return [...this.environment.modules.entries(surroundings).values()];
  }

  private readOneFile(path: Bytes, includedFrom?: Place): Statement[] {
    // A file may include itself while a `Define` ends the cycle, so only the depth tells.
    if (includeDepth(includedFrom) > MAX_INCLUDE_DEPTH) {
      const message = `includes are nested more than ${MAX_INCLUDE_DEPTH} deep: ${path} seems to include itself`;
      throw new ReadingStopped(message, includedFrom, 'include-cycle');
    }
    this.quota.spend('files', 1, includedFrom);
    const saved = readWholeFile(this.environment.disk, path);
    if (saved instanceof DiskError)
      throw new DirectiveError(`cannot read ${path}: ${saved.reason}`, { code: 'unreadable-file' });
    return this.readSaved(path, saved, includedFrom);
  }

  private readWhole(source: Source): Statement[] {
    const outer = this.nesting;
    this.outerNestings.push(outer);
    this.nesting = new Nesting(this.diagnostics);
    this.readText(source);
    const statements = this.nesting.finish();
    this.nesting = outer;
    this.outerNestings.pop();
    return statements;
  }

  private readText(source: Source): void {
    this.quota.spendText(source.text, source.includedFrom);
    const outer = this.current;
    this.current = new ParsedSource(source);
    this.readNodes(this.current.nodes, source);
    this.current = outer;
  }

  private readNodes(nodes: readonly SyntaxNode[], source: Source): void {
    for (const node of nodes) {
      if (node.kind === 'fault') this.readFault(node, source);
      else this.readNode(node, source);
    }
  }

  private readFault(fault: Fault, source: Source): void {
    const name = this.current?.strayName(fault);
    if (name === undefined || !this.nesting.close(name)) this.report(fault, source);
  }

  private readNode(node: DirectiveNode | SectionNode, source: Source): void {
    const line = this.substitute(node, { source, node });
    if (line.name === '') return;
    const directive = this.environment.modules.find(line.name)[0]?.directive;
    if (directive?.stage === 'read') {
      this.execute(directive, line, node);
      return;
    }
    const body: Statement[] = [];
    this.nesting.body.push({ ...line, body });
    if (node.kind === 'section') this.readBody(node, source, node.name, body);
  }

  /** A variable may hold several words, or even the directive's name. */
  private substitute(node: DirectiveNode | SectionNode, place: Place): Line {
    const expand = (text: Bytes): Bytes => {
      const expanded = substituteVariables(text, this.environment, this.diagnostics, place);
      if (expanded.length > text.length) this.quota.spendText(expanded, place);
      return expanded;
    };
    const prefix = node.kind === 'section' ? '<' : '';
    if (!node.name.includes('${')) return { name: prefix + node.name, rawArgs: trim(expand(node.rawArgs)), place };
    const text = expand(`${node.name} ${node.rawArgs}`);
    const [name] = scanWords(text);
    return { name: prefix + (name?.value ?? ''), rawArgs: trim(text.slice(name?.end)), place };
  }

  private execute(directive: ReadingDirective, line: Line, node: DirectiveNode | SectionNode): void {
    const { place } = line;
    if (!this.isAdmitted(directive, line)) return;
    if (node.kind === 'section' && node.openFault) this.report(node.openFault, place.source);
    const result = this.diagnostics.attempt(place, displayName(line.name), () =>
      directive.read(readArgs(directive.args, line.rawArgs), { place, reader: this, environment: this.environment }),
    );
    if (typeof result === 'object') for (const statement of result) this.nesting.body.push(statement);
    if (node.kind !== 'section') return;
    if (result === true) this.readBody(node, place.source, undefined, this.nesting.body);
    else this.checkSkippedBody(node, place);
  }

  private isAdmitted(directive: ReadingDirective, { name, place }: Line): boolean {
    const problem = this.htaccess && checkHtaccess(lowerCase(name), directive, this.htaccess);
    if (!problem) return true;
    const severity = this.htaccess.ignoreForbidden ? 'warn' : 'error';
    this.diagnostics[severity](place, problem.code, `${displayName(name)} ${problem.message}`);
    return false;
  }

  private readBody(node: SectionNode, source: Source, name: Bytes | undefined, body: Statement[]): void {
    const { children, closeFault } = node;
    if (++this.totalDepth > MAX_TOTAL_DEPTH)
      throw new ReadingStopped(`sections are nested more than ${MAX_TOTAL_DEPTH} deep`, { source, node });
    const section = { name, body, source, unclosed: closeFault?.code === 'unclosed-section' ? closeFault : undefined };
    this.nesting.enter(section);
    this.readNodes(children, source);
    this.totalDepth--;
    if (section.unclosed) return;
    this.nesting.leave(section);
    if (closeFault) this.report(closeFault, source);
  }

  /** Tags must balance even where nothing is read. Apache blames the section that is skipped. */
  private checkSkippedBody(node: SectionNode, place: Place): void {
    const fault = faultsIn([node]).find(({ code }) => code !== 'unfinished-open');
    if (fault) this.diagnostics.error(place, fault.code, fault.message);
  }

  private report(fault: Fault, source: Source): void {
    this.diagnostics.error({ source, node: fault }, fault.code, fault.message);
  }
}
