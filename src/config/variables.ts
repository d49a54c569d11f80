import { type Bytes, lowerCase } from '../text/bytes.ts';
import type { Diagnostics, Place } from './diagnostic.ts';
import type { Environment } from './environment.ts';

/** Each `Define` can double the one before it, so a few lines could otherwise fill the memory. */
const MAX_EXPANDED_BYTES = 1024 * 1024;

/** Replaces each `${NAME}` from `Define` or else the environment. One that is not known stays as it is. */
export function substituteVariables(
  text: Bytes,
  environment: Environment,
  diagnostics: Diagnostics,
  place: Place,
): Bytes {
  if (!text.includes('${')) return text;
  let added = 0;
  const searched = text.lastIndexOf('}') + 1;
  const expanded = text.slice(0, searched).replace(/\$\{([^}]*)\}/g, (reference, name: Bytes) => {
    const value = environment.definitions.get(lowerCase(name)) ?? environment.variables.get(name);
    if (value !== undefined) return (added += value.length) > MAX_EXPANDED_BYTES ? '' : value;
    // `${map:key}` belongs to mod_rewrite.
    if (!name.includes(':'))
      diagnostics.warn(place, 'undefined-variable', `the variable ${reference} is not defined`, reference);
    return reference;
  });
  if (added > MAX_EXPANDED_BYTES) {
    diagnostics.error(place, 'limit-exceeded', `variables add more than ${MAX_EXPANDED_BYTES} bytes to this line`);
  }
  return expanded + text.slice(searched);
}
