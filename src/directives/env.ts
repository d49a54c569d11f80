import { many, optional, word } from '../config/args.ts';
import { append, put } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import { readVariables } from './env/file.ts';

type Variable = readonly [name: Bytes, value: Bytes];

/** By name in lower case. A variable keeps the place and the spelling that it was first given. */
type Variables = ReadonlyMap<Bytes, Variable>;

interface EnvSettings {
  readonly variables: Variables;
  /** The inherited variables that the section removes. */
  readonly unset: readonly Bytes[];
}

const NONE: Variables = new Map();

function withVariables(own: Variables = NONE, added: Iterable<Variable>): Variables {
  let variables = own;
  for (const [name, value] of added) {
    const key = lowerCase(name);
    variables = put(variables, key, [variables.get(key)?.[0] ?? name, value]);
  }
  return variables;
}

function without(own: Variables = NONE, names: readonly Bytes[] = []): Map<Bytes, Variable> {
  const variables = new Map(own);
  for (const name of names) variables.delete(lowerCase(name));
  return variables;
}

const settings = defineSettings<EnvSettings>({
  defaults: { variables: NONE, unset: [] },
  // A merge uses up `UnsetEnv`: where two sections of one kind apply, neither removes what an outer one set.
  merge: (base, add) => {
    const variables = without(base.variables, add.unset);
    for (const [key, [name, value]] of add.variables ?? [])
      variables.set(key, [variables.get(key)?.[0] ?? name, value]);
    return { variables, unset: [] };
  },
});

const tables = new WeakMap<Variables, Table>();

/** They go after the variables that are already set, so `SetEnvIf` and `RewriteRule` win. */
function addVariables(request: Request): undefined {
  const { variables } = request.settings.of(settings);
  if (variables.size === 0) return;
  let table = tables.get(variables);
  if (!table) tables.set(variables, (table = Table.from(variables.values())));
  request.env.addAll(table);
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
        return { variables: withVariables(variables, [[name, value]]) };
      },
    }),
    SetEnvFromFile: settings.directive({
      args: [word('file')],
      help: 'Set the variables in a file of name=value lines.',
      apply: ([file], { variables }, context) => ({
        variables: withVariables(variables, readVariables(file, context)),
      }),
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
        return { variables: withVariables(variables, passed) };
      },
    }),
    UnsetEnv: settings.directive({
      args: [many(word('name'))],
      override: 'FileInfo',
      help: 'Remove variables that SetEnv or PassEnv has set.',
      apply: ([names], { variables, unset }) => ({
        variables: without(variables, names),
        unset: append(unset, names),
      }),
    }),
  },
  hooks: { fixups: addVariables },
});
