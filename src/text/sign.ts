import type { Bytes } from './bytes.ts';

/** Splits `+Indexes` into its sign and its name. */
export function splitSign(word: Bytes): { readonly sign: '+' | '-' | ''; readonly name: Bytes } {
  const sign = word.charAt(0);
  return sign === '+' || sign === '-' ? { sign, name: word.slice(1) } : { sign: '', name: word };
}
