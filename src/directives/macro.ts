import { type Arg, raw, word } from '../config/args.ts';
import { OVERRIDE_CLASSES, type ReadContext, readingDirective, type ReadingDirective } from '../config/directive.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { defineMacro } from './macro/define.ts';
import { type Leniency, libraryOf } from './macro/library.ts';
import { useMacro } from './macro/use.ts';

function directive(arg: Arg<Bytes>, help: string, act: (text: Bytes, context: ReadContext) => void): ReadingDirective {
  return readingDirective({
    args: [arg],
    override: OVERRIDE_CLASSES,
    help,
    read: ([text], context) => {
      act(text, context);
      return undefined;
    },
  });
}

const ignoring = (leniency: Leniency, help: string): ReadingDirective =>
  directive(raw(''), help, (_, context) => libraryOf(context).leniencies.add(leniency));

/** mod_macro: pieces of configuration text with parameters. */
export const macro = defineModule({
  name: 'macro',
  directives: {
    '<Macro': directive(raw('name [parameter ...]'), 'Give a name to lines of configuration.', defineMacro),
    Use: directive(raw('name [value ...]'), "Read a macro's lines here, with values for its parameters.", useMacro),
    UndefMacro: directive(word('name'), 'Forget a macro.', (name, context) => {
      const library = libraryOf(context);
      library.macros.delete(library.get(name).name);
    }),
    MacroIgnoreEmptyArgs: ignoring('IgnoreEmptyArgs', 'Do not warn when a macro is given an empty value.'),
    MacroIgnoreBadNesting: ignoring('IgnoreBadNesting', "Do not warn when a macro's tags do not pair up."),
  },
});
