/** `--offline`: what this machine lacks is no error, since the configuration is meant for another. */
import type { Config } from '../../config/config.ts';
import { type Diagnostic, isError } from '../../config/diagnostic.ts';
import { UnsetVariables } from './causes.ts';
import { missingModule } from './hints.ts';
import { nameAt } from './location.ts';

const LACKS = ['missing-file', 'missing-folder', 'unknown-account'];

/** A file without a place is the very one to be checked. */
const isLack = ({ code, place }: Diagnostic): boolean =>
  LACKS.includes(code) || (place !== undefined && code === 'unreadable-file');

const isMissingInclude = ({ code, place }: Diagnostic): boolean =>
  code === 'unreadable-file' && place !== undefined && /^Include/i.test(nameAt(place));

/** An error that an unset variable causes is left out, for the variable's own warning says it all. */
export function forgiveLacks(diagnostics: readonly Diagnostic[], config: Config): Diagnostic[] {
  const variables = new UnsetVariables(diagnostics);
  const isPartial = config.diagnostics.some(isMissingInclude);
  // A file that could not be included may load any module and define any macro.
  const mayBeElsewhere = (one: Diagnostic): boolean =>
    isPartial && (one.code === 'unknown-macro' || missingModule(one, config.environment.modules) !== undefined);
  return diagnostics
    .filter((one) => !variables.causeOf(one))
    .map((one) => (isError(one) && (isLack(one) || mayBeElsewhere(one)) ? { ...one, severity: 'warning' } : one));
}
