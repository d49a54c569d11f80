/** `Options`, and what an `.htaccess` may override. */
import { any, choose, findChoice, word } from '../../config/args.ts';
import { badChoice, badWord, DirectiveError } from '../../config/diagnostic.ts';
import { type DirectiveContext, OVERRIDE_CLASSES } from '../../config/directive.ts';
import { ALL_OPTIONS, INHERITED_OPTIONS, Option, type Options } from '../../config/options.ts';
import { NO_OVERRIDES, overrideClassesOf, type Overrides } from '../../config/scope.ts';
import { structure } from '../../config/structure.ts';
import { type Bytes, equalsIgnoringCase, lowerCase, splitOnce } from '../../text/bytes.ts';
import { splitSign } from '../../text/sign.ts';

const OPTION_NAMES = {
  None: 0,
  All: ALL_OPTIONS & ~Option.MultiViews & ~Option.SymLinksIfOwnerMatch,
  Indexes: Option.Indexes,
  Includes: Option.Includes | Option.IncludesWithExec,
  IncludesNOEXEC: Option.Includes,
  FollowSymLinks: Option.FollowSymLinks,
  SymLinksIfOwnerMatch: Option.SymLinksIfOwnerMatch,
  ExecCGI: Option.ExecCGI,
  MultiViews: Option.MultiViews,
  RunScripts: Option.MultiViews | Option.ExecCGI,
};

const isAllOrNone = (text: Bytes): boolean => /^(all|none)$/i.test(text);

/** Signs may follow `All` or `None`; apart from that, every word has one or none does. */
function checkSigns(words: readonly Bytes[]): void {
  const misplaced = words.find((text, index) => isAllOrNone(splitSign(text).name) && (index > 0 || !isAllOrNone(text)));
  if (misplaced !== undefined) throw badWord(misplaced, 'allowed here: All and None come first, without a sign');
  const isSigned = words.map((text) => splitSign(text).sign !== '');
  const odd = words.find(
    (_, index) =>
      index > 0 && isSigned[index] !== isSigned[index - 1] && !(isSigned[index] && isAllOrNone(words[0] ?? '')),
  );
  if (odd !== undefined) throw new DirectiveError('either every option has a + or -, or none does', { word: odd });
}

function applyOption(options: Options, text: Bytes, index: number, allowed: number): Options {
  const { sign, name } = splitSign(text);
  const bits = choose(OPTION_NAMES, name);
  if (bits & ~allowed) {
    const message = `${name} is not allowed here: it needs AllowOverride Options=${name}`;
    throw new DirectiveError(message, { code: 'override-needed', word: text });
  }
  const { enabled, added, removed } = options;
  if (sign === '+') return { ...options, enabled: enabled | bits, added: added | bits, removed: removed & ~bits };
  if (sign === '-') return { ...options, enabled: enabled & ~bits, added: added & ~bits, removed: removed | bits };
  return { ...options, relative: false, enabled: (index === 0 ? 0 : enabled) | bits };
}

const CLASS_NAMES = Object.fromEntries(OVERRIDE_CLASSES.map((name) => [name, name]));

function allowedOptions(list: Bytes | undefined): number {
  if (list === undefined) return ALL_OPTIONS;
  return list
    .split(',')
    .filter(Boolean)
    .reduce((bits, name) => (isAllOrNone(name) ? 0 : bits) | choose(OPTION_NAMES, name), 0);
}

function applyOverride(overrides: Overrides, text: Bytes): Overrides {
  const [name, value] = splitOnce(text, '=');
  if (equalsIgnoringCase(name, 'None')) return NO_OVERRIDES;
  if (equalsIgnoringCase(name, 'All'))
    return { ...NO_OVERRIDES, options: overrides.options, classes: OVERRIDE_CLASSES };
  if (equalsIgnoringCase(name, 'Nonfatal')) {
    if (!value) throw badWord(text, 'complete: write Nonfatal=Override, Nonfatal=Unknown or Nonfatal=All');
    const ignoreForbidden = overrides.ignoreForbidden || /^(override|all)$/i.test(value);
    return { ...overrides, ignoreForbidden, ignoreUnknown: overrides.ignoreUnknown || /^(unknown|all)$/i.test(value) };
  }
  const granted = findChoice(CLASS_NAMES, name);
  if (!granted) throw badChoice(text, ['All', 'None', ...OVERRIDE_CLASSES, 'Nonfatal=']);
  const options = granted === 'Options' ? allowedOptions(value) : overrides.options;
  return { ...overrides, options, classes: [...overrides.classes, granted] };
}

function warnIfUseless(context: DirectiveContext): void {
  const { sections, regex } = context.scope;
  if (!regex && sections.every((kind) => kind === 'Directory')) return;
  context.warn(
    'useless-override',
    `${context.statement.name} has an effect only in a <Directory> without a regular expression`,
  );
}

function canBeOverridden(name: Bytes, context: DirectiveContext): boolean {
  const [declared] = context.environment.modules.find(name);
  if (declared && overrideClassesOf(declared.directive).length > 0) return true;
  // The name of a class gets a warning of its own, which says what to write instead.
  if (equalsIgnoringCase(name, 'All') || findChoice(CLASS_NAMES, name)) return false;
  context.warn('not-overridable', `AllowOverrideList ignores "${name}": it is not a directive that .htaccess can hold`);
  return false;
}

export const optionDirectives = {
  Options: structure.directive({
    args: [any(word('[+|-]option'))],
    override: 'Options',
    help: 'What is allowed in a folder: Indexes, FollowSymLinks, SymLinksIfOwnerMatch, MultiViews, Includes, ExecCGI.',
    apply: ([words], { options = INHERITED_OPTIONS }, { scope }) => {
      const allowed = scope.htaccess?.options ?? ALL_OPTIONS;
      const result = words.reduce((soFar, text, index) => applyOption(soFar, text, index, allowed), options);
      checkSigns(words);
      return { options: result };
    },
  }),
  AllowOverride: structure.directive({
    args: [any(word('class'))],
    where: 'directory',
    help: 'The classes of directives that .htaccess may hold; also Options=list and Nonfatal=kind.',
    apply: ([words], _, context) => {
      warnIfUseless(context);
      return { overrides: words.reduce(applyOverride, NO_OVERRIDES) };
    },
  }),
  AllowOverrideList: structure.directive({
    args: [any(word('directive'))],
    where: 'directory',
    help: 'Single directives that .htaccess may hold, or None.',
    apply: ([words], _, context) => {
      warnIfUseless(context);
      const none = words.find((name) => equalsIgnoringCase(name, 'None'));
      if (none !== undefined && words.length > 1) throw badWord(none, 'allowed beside directive names');
      return {
        overrideList: none === undefined ? words.filter((name) => canBeOverridden(name, context)).map(lowerCase) : [],
      };
    },
  }),
  AccessFileName: structure.directive({
    args: [any(word('name'))],
    where: 'server',
    help: 'The names of per-folder configuration files; the first that exists is read.',
    apply: ([accessFileNames]) => ({ accessFileNames }),
  }),
};
