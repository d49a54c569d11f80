import { flag, many, oneOf, parsed, word } from '../../config/args.ts';
import type { Config } from '../../config/config.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import type { SettingDirective } from '../../config/directive.ts';
import { append, put } from '../../config/growing.ts';
import { concat } from '../../config/settings.ts';
import { DiskError } from '../../disk/disk.ts';
import { defineModule, StartError } from '../../request/module.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { describe } from './describe.ts';
import { type Extensions, mimeSettings, type Trait, type Traits } from './settings.ts';
import { typesOf } from './types-table.ts';

const extensionList = many(parsed('extension', (text) => lowerCase(text.replace(/^\./, ''))));

function assign(current: Extensions | undefined, extensions: readonly Bytes[], trait: Trait, value: Bytes): Extensions {
  return extensions.reduce<Extensions>(
    (all, extension) => put(all, extension, { ...all.get(extension), [trait]: value }),
    current ?? new Map<Bytes, Traits>(),
  );
}

function add(trait: Trait, usage: string, help: string): SettingDirective {
  return mimeSettings.directive({
    args: [parsed(usage, lowerCase), extensionList],
    override: 'FileInfo',
    help,
    apply: ([value, extensions], current) => ({ extensions: assign(current.extensions, extensions, trait, value) }),
  });
}

function remove(trait: Trait, undone: string): SettingDirective {
  return mimeSettings.directive({
    args: [extensionList],
    override: 'FileInfo',
    help: `Undo ${undone} for these extensions.`,
    apply: ([extensions], current) =>
      trait === 'type'
        ? { extensions: assign(current.extensions, extensions, trait, '') }
        : {
            removals: append(
              current.removals,
              extensions.map((extension) => [extension, trait] as const),
            ),
          },
  });
}

function requireTypes(config: Config): void {
  const types = typesOf(config);
  const { typesFile = '' } = config.mainServer.settings.of(mimeSettings);
  if (types instanceof DiskError)
    throw new StartError(`cannot read the TypesConfig file ${typesFile}: ${types.reason}`);
}

/** mod_mime: what the extensions of a file's name say about it. */
export const mime = defineModule({
  name: 'mime',
  directives: {
    TypesConfig: mimeSettings.directive({
      args: [word('path')],
      where: 'server',
      help: 'The file that maps extensions to types. Without it, a built-in table is used.',
      apply: ([path], _, { environment }) => ({ typesFile: environment.resolvePath(path) }),
    }),
    AddType: add('type', 'type', 'The type of files with these extensions.'),
    AddCharset: add('charset', 'charset', 'The charset of files with these extensions.'),
    AddEncoding: add('encoding', 'encoding', 'The Content-Encoding of files with these extensions.'),
    AddLanguage: add('language', 'language', 'The language of files with these extensions.'),
    AddHandler: add('handler', 'handler', 'The handler of files with these extensions.'),
    AddInputFilter: add(
      'inputFilters',
      'filter[;filter...]',
      'Filters for request bodies. Only MultiviewsMatch looks at them.',
    ),
    AddOutputFilter: add('outputFilters', 'filter[;filter...]', 'Filters for files with these extensions.'),
    RemoveType: remove('type', 'AddType and TypesConfig'),
    RemoveCharset: remove('charset', 'AddCharset'),
    RemoveEncoding: remove('encoding', 'AddEncoding'),
    RemoveLanguage: remove('language', 'AddLanguage'),
    RemoveHandler: remove('handler', 'AddHandler'),
    RemoveInputFilter: remove('inputFilters', 'AddInputFilter'),
    RemoveOutputFilter: remove('outputFilters', 'AddOutputFilter'),
    DefaultLanguage: mimeSettings.directive({
      args: [word('language')],
      override: 'FileInfo',
      help: 'The language of files whose names give none.',
      apply: ([defaultLanguage]) => ({ defaultLanguage }),
    }),
    ModMimeUsePathInfo: mimeSettings.directive({
      args: [flag],
      where: 'directory',
      help: 'Take the extensions from the path info too.',
      apply: ([usePathInfo]) => ({ usePathInfo }),
    }),
    MultiviewsMatch: mimeSettings.directive({
      args: [many(oneOf({ Any: 'any', NegotiatedOnly: 'negotiatedonly', Filters: 'filters', Handlers: 'handlers' }))],
      override: 'FileInfo',
      notIn: ['Location'],
      help: 'The kinds of extension that MultiViews may add to a name.',
      apply: ([kinds], current) => {
        const multiviewsMatch = [...new Set(concat(current.multiviewsMatch, kinds))];
        const isMixed =
          multiviewsMatch.length > 1 && multiviewsMatch.some((kind) => kind === 'any' || kind === 'negotiatedonly');
        if (isMixed) throw new DirectiveError('Any and NegotiatedOnly must stand alone');
        return { multiviewsMatch };
      },
    }),
  },
  hooks: { start: requireTypes, type: describe },
});
