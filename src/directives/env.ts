import { many, optional, word } from '../config/args.ts';
import { append } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import { readVariables } from './env/file.ts';

interface EnvSettings {
  /** Never written to once it is here. */
  readonly variables: Table;
  /** The inherited variables that the section removes. */
  readonly unset: readonly Bytes[];
}

function changed(base: Table | undefined, set: Iterable<[Bytes, Bytes]>, unset: readonly Bytes[] = []): Table {
  const variables = base?.copy() ?? new Table();
  for (const name of unset) variables.delete(name);
  for (const [name, value] of set) variables.set(name, value);
  return variables;
}

const settings = defineSettings<EnvSettings>({
  defaults: { variables: new Table(), unset: [] },
  // A merge uses up `UnsetEnv`: where two sections of one kind apply, neither removes what an outer one set.
  merge: (base, add) => ({ variables: changed(base.variables, add.variables ?? [], add.unset), unset: [] }),
});

/** They go after the variables that are already set, so `SetEnvIf` and `RewriteRule` win. */
function addVariables(request: Request): undefined {
  const { variables } = request.settings.own(settings);
  if (variables) request.env.addAll(variables);
}

/** mod_env: fixed environment variables. */
export const env = defineModule({
  name: 'env',
  directives: {
    SetEnv: settings.directive({
      args: [word('name'), optional(word('value'))],
      override: 'FileInfo',
      help: 'Set a variable for handlers, filters and logs. Access rules run too early to see it.',
      apply: ([name, value = ''], { variables }, context) => {
        if (name.includes('='))
          context.warn('suspicious', `the name "${name}" holds "=": a space goes before the value`);
        return { variables: changed(variables, [[name, value]]) };
      },
    }),
    SetEnvFromFile: settings.directive({
      args: [word('file')],
      help: 'Set the variables in a file of name=value lines.',
      apply: ([file], { variables }, context) => ({ variables: changed(variables, readVariables(file, context)) }),
    }),
    PassEnv: settings.directive({
      args: [many(word('name'))],
      override: 'FileInfo',
      help: "Take variables from the server's own environment.",
      apply: ([names], { variables }, context) => {
        const passed = names.flatMap((name): [Bytes, Bytes][] => {
          const value = context.environment.variables.get(name);
          if (value === undefined) context.warn('ignored', `PassEnv ${name}: the server has no such variable`);
          return value === undefined ? [] : [[name, value]];
        });
        return { variables: changed(variables, passed) };
      },
    }),
    UnsetEnv: settings.directive({
      args: [many(word('name'))],
      override: 'FileInfo',
      help: 'Remove variables that SetEnv or PassEnv has set.',
      apply: ([names], { variables, unset }) => ({
        variables: changed(variables, [], names),
        unset: append(unset, names),
      }),
    }),
  },
  hooks: { fixups: addVariables },
});
