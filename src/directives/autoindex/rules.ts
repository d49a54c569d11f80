/** The directives that give entries icons and descriptions, or hide them. */
import { flag, many, word } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import type { DirectiveContext, SettingDirective } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { type DescriptionRule, indexSettings, type LabelRule, type ScopedRule } from '../../listing/settings.ts';
import { type Bytes, lowerCase, splitOnce } from '../../text/bytes.ts';
import { nameOf } from '../../text/path.ts';
import { compileGlob, compileWildcard, hasWildcard, isGlob } from '../../text/wildcard.ts';

type By = LabelRule['by'];

const USAGE = { path: 'name', type: 'type', encoding: 'encoding' };

function scopedRule(pattern: Bytes, { scope, statement }: DirectiveContext): ScopedRule {
  return {
    inScope: compileWildcard(`${scope.path ?? ''}*`),
    matches: compileWildcard(pattern),
    place: statement.place,
  };
}

/** A name without a wildcard matches the end of the path. */
function patternFor(by: By, target: Bytes): Bytes {
  if (by !== 'path') return lowerCase(target);
  const name = target === '**DIRECTORY**' ? '^^DIRECTORY^^' : target;
  return hasWildcard(name) ? name : `*${name}`;
}

function labelRules(by: By, value: Bytes, targets: readonly Bytes[], context: DirectiveContext): LabelRule[] {
  return targets.map((target) => {
    const pattern = patternFor(by, target);
    const lastByte = /[^*?]$/.exec(pattern)?.[0];
    return { by, value, lastByte, needsOnlyName: /^\*[^*?/]*$/.test(pattern), ...scopedRule(pattern, context) };
  });
}

/** Reads `url` or `(alt,url)`. */
export function readIcon(text: Bytes): { readonly url: Bytes; readonly alt?: Bytes } {
  if (!text.startsWith('(')) return { url: text };
  const [inside, after] = splitOnce(text.slice(1), ')');
  if (after === undefined) throw badWord(text, 'complete: its ")" is missing');
  const [alt, url] = splitOnce(inside, ',');
  return url === undefined ? { alt: text.slice(1), url: '' } : { alt, url };
}

function addIcon(by: By, help: string): SettingDirective {
  return indexSettings.directive({
    args: [word('url|(alt,url)'), many(word(USAGE[by]))],
    override: 'Indexes',
    help,
    apply: ([text, targets], { icons, alts }, context) => {
      const { url, alt } = readIcon(text);
      return {
        icons: append(icons, labelRules(by, url, targets, context)),
        alts: append(alts, alt === undefined ? [] : labelRules(by, alt, targets, context)),
      };
    },
  });
}

function addAlt(by: By, help: string): SettingDirective {
  return indexSettings.directive({
    args: [word('text'), many(word(USAGE[by]))],
    override: 'Indexes',
    help,
    apply: ([text, targets], { alts }, context) => ({ alts: append(alts, labelRules(by, text, targets, context)) }),
  });
}

/** A pattern matches anywhere in a name, or if it has a slash, from any folder of the path on. */
function descriptionRule(text: Bytes, target: Bytes): DescriptionRule {
  const isPath = target.includes('/');
  if (!isPath && !isGlob(target)) return { text, matches: (_, name) => name.includes(target) };
  const matches = compileGlob(isPath ? `*/${target}*` : `*${target}*`);
  return { text, matches: (path, name) => matches(isPath ? path : name) };
}

export const ruleDirectives = {
  AddIcon: addIcon('path', 'The icon for names that end like this, or for ^^DIRECTORY^^ or ^^BLANKICON^^.'),
  AddIconByType: addIcon('type', 'The icon for files of these types.'),
  AddIconByEncoding: addIcon('encoding', 'The icon for files with these encodings.'),
  AddAlt: addAlt('path', "The icon's alternative text for names that end like this."),
  AddAltByType: addAlt('type', "The icon's alternative text for files of these types."),
  AddAltByEncoding: addAlt('encoding', "The icon's alternative text for files with these encodings."),
  AddDescription: indexSettings.directive({
    args: [word('html'), many(word('name'))],
    override: 'Indexes',
    help: 'The description of entries whose names hold this text or match this wildcard.',
    apply: ([text, targets], { descriptions }) => ({
      descriptions: append(
        descriptions,
        targets.map((target) => descriptionRule(text, target)),
      ),
    }),
  }),
  IndexIgnore: indexSettings.directive({
    args: [many(word('wildcard'))],
    override: 'Indexes',
    help: 'Leave these names out of listings. They can still be fetched.',
    apply: ([patterns], { ignored }, context) => ({
      ignored: append(
        ignored,
        patterns.map((pattern) => scopedRule(nameOf(pattern), context)),
      ),
    }),
  }),
  IndexIgnoreReset: indexSettings.directive({
    args: [flag],
    override: 'Indexes',
    help: 'Forget the inherited IndexIgnore patterns.',
    apply: ([resetsIgnored]) => ({ resetsIgnored }),
  }),
};
