/** IBM's `RuleCaseSense`. It is off by default, and rules then match URLs in any letter case. */
import { flag, toRegex } from '../../config/args.ts';
import { type Directive, type DirectiveContext, readingDirective } from '../../config/directive.ts';
import type { PathSection } from '../../config/section.ts';
import { structure } from '../../config/structure.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { hasPathPrefix } from '../../text/path.ts';
import type { Regex } from '../../text/pcre/regex.ts';
import { compileGlob } from '../../text/wildcard.ts';
import { aliasSettings } from '../alias/aliases.ts';
import { splitLine } from '../rewrite/words.ts';
import { each, type Layer, setting } from './layer.ts';

const createRule = (): { heedsCase: boolean } => ({ heedsCase: false });

const heedsCase = ({ environment }: DirectiveContext): boolean => environment.shared(createRule).heedsCase;

const inAnyCase = (source: Bytes): Regex => toRegex(source, { ignoreCase: true });

/** Lets the directive do its work, and then widens what it has added. */
const widened = (widen: (context: DirectiveContext, args: unknown[]) => void): ((base: Directive) => Directive) =>
  setting((base) => ({
    ...base,
    apply: (args, context) => {
      base.apply(args, context);
      if (!heedsCase(context)) widen(context, args);
    },
  }));

function widenAlias({ section }: DirectiveContext, [, path]: unknown[]): void {
  const { aliases = [] } = section.own(aliasSettings);
  const alias = aliases.at(-1);
  // The form with one argument goes by its <Location>.
  if (!alias || path === undefined) return;
  const { selector, target } = alias;
  if (typeof selector !== 'string') {
    section.update(aliasSettings, { aliases: aliases.with(-1, { ...alias, selector: inAnyCase(selector.source) }) });
    return;
  }
  const prefix = selector.replace(/[^\w/]/g, '\\$&').replace(/\/+/g, '/+');
  const pattern = inAnyCase(`^${prefix}(${selector.endsWith('/') ? '.*' : '/.*|'})$`);
  const twin = { ...alias, selector: pattern, target: `${target.replace(/[\\$]/g, '\\$&')}$1` };
  section.update(aliasSettings, { aliases: [...aliases, twin] });
}

function foldSelector({ path, regex, glob }: PathSection): Partial<PathSection> {
  if (regex) return { regex: inAnyCase(regex.source) };
  const folded = lowerCase(path);
  const matches = glob ? compileGlob(folded, { pathname: true }) : (url: Bytes) => hasPathPrefix(url, folded);
  return { glob: (url) => glob?.(url) === true || matches(lowerCase(url)) };
}

/** If it stayed as it is, `/PRIVATE` would reach an alias and miss the `<Location /private>` that guards it. */
function widenLocation({ section }: DirectiveContext): void {
  const { locations = [] } = section.own(structure);
  const last = locations.at(-1);
  if (last) section.update(structure, { locations: locations.with(-1, { ...last, ...foldSelector(last) }) });
}

function withNoCase(line: Bytes): Bytes {
  const [first, second, flags] = splitLine(line, 'two words and optional flags');
  if (flags.length === 0) return `${line} [NC]`;
  const list = line.indexOf('[', line.indexOf(second, line.indexOf(first) + first.length) + second.length);
  return `${line.slice(0, list)}[NC,${line.slice(list + 1)}`;
}

const rewriteInAnyCase = setting((base) => ({
  ...base,
  apply: ([line], context) => base.apply([heedsCase(context) ? line : withNoCase(line as Bytes)], context),
}));

export const ruleCase: Layer = {
  adds: {
    // Settled while the text is read, so that it also holds for the rules above it.
    RuleCaseSense: readingDirective({
      args: [flag],
      where: 'global',
      help: 'Whether aliases, rewrite rules and <Location> heed the letter case of URLs.',
      read: ([on], { environment }) => {
        environment.shared(createRule).heedsCase = on;
        return undefined;
      },
    }),
  },
  changes: {
    ...each('Alias AliasMatch ScriptAlias ScriptAliasMatch', widened(widenAlias)),
    ...each('<Location <LocationMatch', widened(widenLocation)),
    ...each('RewriteRule RewriteCond', rewriteInAnyCase),
  },
};
