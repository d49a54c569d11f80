import { many, parsed, raw, toRegex, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import {
  type DirectiveContext,
  OVERRIDE_CLASSES,
  type SectionKind,
  type SettingDirective,
} from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import type { PathSection } from '../../config/section.ts';
import { structure, type VirtualAddress } from '../../config/structure.ts';
import { splitWords } from '../../parser/words.ts';
import { KNOWN_METHODS, ruleMethod } from '../../request/methods.ts';
import { canonicalAddress, splitHostAndPort } from '../../text/address.ts';
import { type Bytes, fromUnicode, lowerCase } from '../../text/bytes.ts';
import { resolvePath, withSlash } from '../../text/path.ts';
import { compileGlob, isGlob } from '../../text/wildcard.ts';

type Selector = Pick<PathSection, 'path' | 'regex' | 'glob'>;
type PathKind = Extract<SectionKind, 'Directory' | 'Files' | 'Location'>;

function readSelector(kind: PathKind, rawArgs: Bytes, isMatchForm: boolean): Selector {
  const words = splitWords(rawArgs);
  if (words.length === 0) throw new DirectiveError('the path is missing', { code: 'argument-count' });
  const hasTilde = !isMatchForm && words[0] === '~';
  const [text = '', surplus] = words.slice(hasTilde ? 1 : 0);
  if (surplus !== undefined)
    throw new DirectiveError('it takes only one path', { code: 'argument-count', word: surplus });
  if (isMatchForm || hasTilde) return { path: text, regex: toRegex(text) };
  // Apache takes a relative directory from its working directory, not from ServerRoot.
  const path = kind === 'Directory' ? withSlash(resolvePath(fromUnicode(process.cwd()), text)) : text;
  return isGlob(path) ? { path, glob: compileGlob(path, { pathname: true }) } : { path };
}

function buildPathSection(kind: PathKind, selector: Selector, context: DirectiveContext): PathSection {
  const sections = [...context.scope.sections, kind];
  return { ...selector, ...context.buildSection({ sections, path: selector.path, regex: selector.regex }) };
}

const LISTS = { Directory: 'directories', Files: 'files', Location: 'locations' } as const;

function pathSection(kind: PathKind, isMatchForm: boolean, help: string): SettingDirective {
  return structure.directive({
    args: [raw(isMatchForm ? 'regex' : 'path | ~ regex')],
    ...(kind === 'Files' ? { override: OVERRIDE_CLASSES, notIn: ['Limit', 'Location'] } : { where: 'server' }),
    help,
    apply: ([rawArgs], current, context) => {
      const section = buildPathSection(kind, readSelector(kind, rawArgs, isMatchForm), context);
      return { [LISTS[kind]]: append(current[LISTS[kind]], [section]) };
    },
  });
}

function readAddress(text: Bytes): VirtualAddress {
  const parts = splitHostAndPort(text.replace(/:\*$/, ''));
  if (!parts?.host) throw badWord(text, 'an address with an optional port');
  const host = lowerCase(canonicalAddress(parts.host));
  return { host: ['*', '_default_', '0.0.0.0', '::'].includes(host) ? undefined : host, port: parts.port };
}

function limitSection(isExcept: boolean, help: string): SettingDirective {
  return structure.directive({
    args: [many(word('method'))],
    override: ['AuthConfig', 'Limit'],
    help,
    apply: ([names], _, context) => {
      if (names.includes('TRACE') && !isExcept) throw badWord('TRACE', 'a method that can be limited: use TraceEnable');
      const { coversMethod: outer, sections } = context.scope;
      const named = names.map(ruleMethod);
      const inner = (method: Bytes): boolean => named.includes(ruleMethod(method)) !== isExcept;
      if (sections.includes('Limit')) checkNarrows(outer, inner, [...named, ...KNOWN_METHODS]);
      context.applyBody({ sections: [...sections, 'Limit'], coversMethod: (method) => outer(method) && inner(method) });
      return {};
    },
  });
}

type MethodTest = (method: Bytes) => boolean;

function checkNarrows(outer: MethodTest, inner: MethodTest, methods: readonly Bytes[]): void {
  const covered = methods.filter(outer);
  if (!covered.some(inner)) throw new DirectiveError('with the enclosing section, it leaves no method');
  if (covered.every(inner)) throw new DirectiveError('it takes no method away from the enclosing section');
}

export const sectionDirectives = {
  '<Directory': pathSection('Directory', false, 'Settings for a folder and everything below it.'),
  '<DirectoryMatch': pathSection('Directory', true, 'Settings for the file paths that match.'),
  '<Files': pathSection('Files', false, 'Settings for files by name.'),
  '<FilesMatch': pathSection('Files', true, 'Settings for the file names that match.'),
  '<Location': pathSection('Location', false, 'Settings for a URL path and everything below it.'),
  '<LocationMatch': pathSection('Location', true, 'Settings for the URL paths that match.'),
  '<Limit': limitSection(false, 'Apply the access rules inside to these methods alone.'),
  '<LimitExcept': limitSection(true, 'Apply the access rules inside to all other methods.'),
  '<VirtualHost': structure.directive({
    args: [many(parsed('address[:port]', readAddress))],
    where: 'global',
    help: 'A server of its own, chosen by address and then by name.',
    apply: ([addresses], current, context) => ({
      virtualHosts: append(current.virtualHosts, [{ addresses, ...context.buildSection({ inVirtualHost: true }) }]),
    }),
  }),
};
