import { many, word } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { inertDirective, readingDirective } from '../config/directive.ts';
import { defineModule } from '../request/module.ts';

/** mod_so: switches modules on. No shared object is ever opened. */
export const so = defineModule({
  name: 'so',
  builtIn: true,
  directives: {
    LoadModule: readingDirective({
      args: [word('name_module'), word('path')],
      where: 'server',
      help: 'Switch a module on. The file is not opened.',
      read: ([identifier], { environment }) => {
        if (!identifier.endsWith('_module')) throw badWord(identifier, 'the name of a module, which ends in _module');
        environment.modules.load(identifier.slice(0, -'_module'.length));
        return undefined;
      },
    }),
    LoadFile: inertDirective({ args: [many(word('path'))], where: 'server', help: 'Link a library into Apache.' }),
  },
});
