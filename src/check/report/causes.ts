/** Which errors only follow from another diagnostic. */
import type { Config } from '../../config/config.ts';
import { type Diagnostic, isError, type Place } from '../../config/diagnostic.ts';
import type { Bytes } from '../../text/bytes.ts';
import { blamedPlace, nameAt, textOfLine } from './location.ts';

/** What is wrong with these lines does not depend on the values in them. */
const PLACEMENT_CODES = ['unknown-directive', 'module-not-loaded', 'not-allowed-here', 'override-needed'];

/** The warnings of unset variables, and the errors that they cause. */
export class UnsetVariables {
  private readonly byReference = new Map<Bytes, Diagnostic>();
  private readonly byPlace = new Map<Place | undefined, Diagnostic>();

  constructor(diagnostics: readonly Diagnostic[]) {
    for (const warning of diagnostics.filter(({ code }) => code === 'undefined-variable').reverse()) {
      this.byReference.set(warning.word ?? '', warning);
      this.byPlace.set(warning.place, warning);
    }
  }

  /** The warning that explains an error. The reference may have come from another line, through a `Define`. */
  causeOf(error: Diagnostic): Diagnostic | undefined {
    const place = blamedPlace(error);
    if (!isError(error) || this.byPlace.size === 0 || error.code === 'limit-exceeded') return undefined;
    const own = this.byPlace.get(place);
    if (PLACEMENT_CODES.includes(error.code)) return place && nameAt(place).includes('${') ? own : undefined;
    const references = (error.word ?? error.message).match(/\$\{[^${}]*\}/g) ?? [];
    const named = references.map((reference) => this.byReference.get(reference)).find(Boolean);
    if (named) return own?.word === named.word ? own : named;
    return error.word === undefined ? own : undefined;
  }
}

/** `<Directroy>` closed by `</Directory>` has been reported as a mismatch already. */
const isMisspeltTag = ({ code, place }: Diagnostic): boolean =>
  code === 'unknown-directive' && place?.node.kind === 'section' && place.node.closeFault?.code === 'mismatched-close';

/** Whether the next tag after a line is one of `strays`, so that the line has lost its opening tag. */
function precedesStray({ source, node }: Place, strays: readonly Place[]): boolean {
  const stray = strays.find((one) => one.source === source && one.node.start.line > node.end.line);
  if (!stray) return false;
  let line = node.end.line + 1;
  while (line < stray.node.start.line && !/^[ \t]*</.test(textOfLine(source, line))) line++;
  return line === stray.node.start.line;
}

/** Leaves out the errors that the mending of an earlier one would end. The first error always stays. */
export function withoutEchoes(diagnostics: readonly Diagnostic[], { environment }: Config): Diagnostic[] {
  const first = diagnostics.find(isError);
  const strays = diagnostics.flatMap(({ code, place }) => (code === 'stray-close' && place ? [place] : []));
  const isEcho = (error: Diagnostic): boolean => {
    const { code, place, word = '/' } = error;
    if (code === 'not-allowed-here') return place !== undefined && precedesStray(place, strays);
    // With ServerRoot missing, so is whatever is named from there.
    if (code === 'missing-folder' && !place) return environment.absentRoot !== undefined && !word.startsWith('/');
    return isMisspeltTag(error);
  };
  return diagnostics.filter((one) => one === first || !isError(one) || !isEcho(one));
}
