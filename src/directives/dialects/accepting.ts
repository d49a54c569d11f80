/** Finds the dialects in which a refused line is right, by trying it in each. */
import { Applier } from '../../config/applier.ts';
import { type Diagnostic, Diagnostics, isError } from '../../config/diagnostic.ts';
import type { Statement } from '../../config/directive.ts';
import { Environment } from '../../config/environment.ts';
import { ModuleSet } from '../../config/module.ts';
import { Reader } from '../../config/reader.ts';
import { GLOBAL_SCOPE } from '../../config/scope.ts';
import { emptyDisk } from '../../disk/empty-disk.ts';
import { type Dialect, DIALECTS, modulesOf } from './index.ts';

type Line = Pick<Statement, 'name' | 'rawArgs'>;

/** The errors that another dialect could spare. */
const WORDING_CODES = ['unknown-directive', 'retired-directive', 'invalid-argument', 'argument-count'];
/** Each trial sets up every module anew. */
const MAX_TRIED_ERRORS = 20;

/** Where the line stands is not the question here. */
function accepts(dialect: Dialect | undefined, { name, rawArgs }: Line): boolean {
  const environment = new Environment(emptyDisk, new ModuleSet(modulesOf(dialect), () => true), new Map(), '/');
  const line = `${name} ${rawArgs}`;
  return [line, `<Directory />\n${line}\n</Directory>`].some((text) => {
    const diagnostics = new Diagnostics();
    const statements = new Reader(environment, diagnostics).readSource({ path: '', text });
    new Applier(environment, diagnostics).build('', statements, GLOBAL_SCOPE);
    return !diagnostics.firstError;
  });
}

/** None if Apache 2.4 accepts the line too. */
export const dialectsAccepting = (line: Line): Dialect[] =>
  accepts(undefined, line) ? [] : DIALECTS.filter((dialect) => accepts(dialect, line));

/** `diagnostics`, with the dialects named that would accept a refused line. */
export function suggestDialects(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  let tried = 0;
  return diagnostics.map((diagnostic) => {
    const { place, code, message } = diagnostic;
    if (!isError(diagnostic) || place?.node.kind !== 'directive' || !WORDING_CODES.includes(code)) return diagnostic;
    const names = ++tried > MAX_TRIED_ERRORS ? [] : dialectsAccepting(place.node);
    if (names.length === 0) return diagnostic;
    const choices = names.join(', ').replace(/, (?=[^,]*$)/, ' or ');
    return { ...diagnostic, message: `${message}; --dialect ${choices} accepts this line` };
  });
}
