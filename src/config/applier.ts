import { lowerCase } from '../text/bytes.ts';
import { readArgs, withRegexDefaults } from './args.ts';
import { type Diagnostics, isError } from './diagnostic.ts';
import {
  type Directive,
  type DirectiveContext,
  displayName,
  type SettingDirective,
  type Statement,
} from './directive.ts';
import type { Environment } from './environment.ts';
import { isDescribed } from './module.ts';
import { intendedScope } from './recovery.ts';
import { checkPlacement, type Scope } from './scope.ts';
import { type Section, SectionBuilder } from './section.ts';
import { Settings } from './settings.ts';
import { structure } from './structure.ts';

/** Every section takes part in the merge of `Options`, whether it has that directive or not. */
const SECTION_SEED = Settings.EMPTY.with(structure, {});

/** The second pass over a configuration: it checks each statement and lets its directive write the settings. */
export class Applier {
  private readonly visitedBodies = new WeakSet<Statement>();

  constructor(
    private readonly environment: Environment,
    private readonly diagnostics: Diagnostics,
    /** Asked before each statement. */
    private readonly mayGoOn: (statement: Statement) => boolean = () => true,
  ) {}

  build(origin: Section['origin'], statements: readonly Statement[], scope: Scope, seed = SECTION_SEED): Section {
    const section = new SectionBuilder(origin, seed);
    this.applyAll(statements, scope, section);
    return section.build();
  }

  private applyAll(statements: readonly Statement[], scope: Scope, section: SectionBuilder): void {
    for (const statement of statements) {
      const earlier = this.diagnostics.all.length;
      if (!this.mayGoOn(statement)) return;
      const directives = this.directivesOf(statement);
      if (directives.length === 0) this.reportUnknown(statement, scope);
      // Where several modules declare a name, one complaint is enough.
      directives.every((directive) => this.apply(directive, statement, scope, section));
      if (statement.body.length > 0) this.checkRejectedBody(statement, scope, earlier);
    }
  }

  /** The body of a section whose tag was an error may have errors of its own. Its settings are thrown away. */
  private checkRejectedBody(statement: Statement, scope: Scope, earlier: number): void {
    if (this.visitedBodies.has(statement)) return;
    const error = this.diagnostics.all.slice(earlier).find(isError);
    const changes = error && error.code !== 'override-needed' && intendedScope(statement.name, scope);
    if (changes) this.build(statement, statement.body, this.enter(statement, scope, changes));
  }

  private enter(statement: Statement, scope: Scope, changes: Partial<Scope> | undefined): Scope {
    this.visitedBodies.add(statement);
    const { node } = statement.place;
    // With no error so far, the fault was forgiven or a macro closed the section, and the nesting is as meant.
    const isLeftOpen = node.kind === 'section' && node.closeFault && this.diagnostics.firstError;
    return { ...scope, ...changes, ...(isLeftOpen && { isUncertain: true }) };
  }

  private directivesOf(statement: Statement): Directive[] {
    const { modules } = this.environment;
    const declared = modules.find(statement.name);
    if (declared.length > 0) return declared.map(({ directive }) => directive);
    return modules.loaded.flatMap((module) => module.adopt?.(statement, modules) ?? []);
  }

  private reportUnknown({ name, place }: Statement, scope: Scope): void {
    const owner = this.environment.modules.ownerOf(name);
    const [code, problem] = owner
      ? ['module-not-loaded', `belongs to ${owner.name}_module, which is not loaded`]
      : ['unknown-directive', 'is not a known directive'];
    this.diagnostics[scope.htaccess?.ignoreUnknown ? 'warn' : 'error'](place, code, `${displayName(name)} ${problem}`);
  }

  private apply(directive: Directive, statement: Statement, scope: Scope, section: SectionBuilder): boolean {
    const { name, place, rawArgs } = statement;
    if (!this.isWellPlaced(directive, statement, scope)) return false;
    const earlier = this.diagnostics.all.length;
    const run = (): true => {
      const args = readArgs(directive.args, rawArgs);
      section.record({ statement, directive });
      directive.apply(args, this.contextFor(statement, scope, section));
      return true;
    };
    const applied = withRegexDefaults(this.environment.regexDefaults, () =>
      this.diagnostics.attempt(place, displayName(name), run),
    );
    const hasSpoken = this.diagnostics.all.length > earlier;
    const isIgnored = isDescribed(directive) ? directive.isIgnored(statement) : directive.support === 'unsupported';
    if (isIgnored && !hasSpoken) this.diagnostics.warn(place, 'unsupported', `${displayName(name)} is not supported`);
    return applied ?? false;
  }

  private isWellPlaced(directive: Directive, { name, place }: Statement, scope: Scope): directive is SettingDirective {
    const problem =
      directive.stage === 'read'
        ? { code: 'not-allowed-here', message: 'stands before the LoadModule line of its module' }
        : checkPlacement(lowerCase(name), directive, scope);
    if (problem) {
      const isForgiven = problem.code === 'override-needed' && scope.htaccess?.ignoreForbidden;
      this.diagnostics[isForgiven ? 'warn' : 'error'](place, problem.code, `${displayName(name)} ${problem.message}`);
      return false;
    }
    const fault = place.node.kind === 'section' ? place.node.openFault : undefined;
    if (fault) this.diagnostics.error(place, fault.code, fault.message);
    return true;
  }

  private contextFor(statement: Statement, scope: Scope, section: SectionBuilder): DirectiveContext {
    const { environment, diagnostics } = this;
    return {
      statement,
      scope,
      section,
      environment,
      diagnostics,
      warn: (code, message) => diagnostics.warn(statement.place, code, message),
      applyBody: (changes) => this.applyAll(statement.body, this.enter(statement, scope, changes), section),
      buildSection: (changes) => this.build(statement, statement.body, this.enter(statement, scope, changes)),
    };
  }
}
