import { type Diagnostic, isError, lineOf, type Source } from './diagnostic.ts';
import { type Finding, findingsIn } from './pasted.ts';

/** These errors stand whatever the line's words are. */
const UNRELATED_CODES = ['not-allowed-here', 'override-needed', 'module-not-loaded'];
/** A damaged tag is often blamed on its partner. */
const NESTING_CODES = ['unclosed-section', 'mismatched-close', 'stray-close'];

function causeOf({ code }: Diagnostic, number: number, findings: readonly Finding[]): Finding | undefined {
  if (UNRELATED_CODES.includes(code)) return undefined;
  const pasted = findings.filter((finding) => finding.code === 'pasted-character');
  const own = pasted.find(({ line }) => line.start.line <= number && number <= line.end.line);
  return own ?? (NESTING_CODES.includes(code) ? pasted.find(({ isTag }) => isTag) : undefined);
}

function toWarning({ code, description, place }: Finding): Diagnostic {
  const consequence = code === 'pasted-character' ? ', since Apache takes it as part of a word' : '';
  return { severity: 'warning', code, message: `the line has ${description}${consequence}`, place };
}

/** `diagnostics`, with each pasted character named: in the error that it causes, or else in a warning. */
export function explainPasted(sources: readonly Source[], diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const findings = new Map(sources.map((source) => [source, findingsIn(source)]));
  const unexplained = new Set([...findings.values()].flat());
  const explained = diagnostics.map((diagnostic) => {
    const { place, message } = diagnostic;
    const cause = place && isError(diagnostic) && causeOf(diagnostic, lineOf(place), findings.get(place.source) ?? []);
    if (!cause) return diagnostic;
    unexplained.delete(cause);
    return { ...diagnostic, message: `${message}; line ${lineOf(cause.place)} has ${cause.description}` };
  });
  return [...[...unexplained].map(toWarning), ...explained];
}
