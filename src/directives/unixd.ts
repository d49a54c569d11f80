import { word } from '../config/args.ts';
import { DirectiveError } from '../config/diagnostic.ts';
import { defineModule } from '../request/module.ts';
import { processSettings } from './core/process.ts';

/** mod_unixd: whom a server that was started as root becomes. */
export const unixd = defineModule({
  name: 'unixd',
  builtIn: true,
  directives: {
    User: processSettings.directive({
      args: [word('name|#id')],
      where: 'global',
      help: 'The user that the server becomes, if it was started as root.',
      apply: ([user]) => {
        if (user === 'root' || user === '#0')
          throw new DirectiveError('serving as root is not allowed', { word: user });
        return { user };
      },
    }),
    Group: processSettings.directive({
      args: [word('name|#id')],
      where: 'global',
      help: 'The group that the server joins, if it was started as root.',
      apply: ([group]) => ({ group }),
    }),
  },
});
