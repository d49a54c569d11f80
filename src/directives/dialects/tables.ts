/** Directives that need no code of their own, in the notation of the catalogue. */
import { type Directive, inertDirective } from '../../config/directive.ts';
import { type Facts, readTable } from '../catalogue/table.ts';
import { unsupportedDirective } from '../unsupported/directive.ts';
import { closeScope } from '../unsupported/scopes.ts';

const declare =
  (directiveOf: (facts: Facts) => Directive) =>
  (table: string): Record<string, Directive> =>
    Object.fromEntries(readTable(table).map(([name, facts]) => [name, directiveOf(facts)]));

/** Leaving them out changes no answer. */
export const inert = declare((facts) => inertDirective({ ...facts, help: '' }));

/** Left out with a warning, unless the line says `Off`. */
export const ignored = declare((facts) => unsupportedDirective(facts, undefined, true));

/** They decide who may enter, so nobody enters what they cover. */
export const guards = declare((facts) => unsupportedDirective(facts, closeScope));
