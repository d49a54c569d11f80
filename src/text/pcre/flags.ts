import type { RegexOptions } from './regex.ts';
import type { Flags, Scanner } from './scanner.ts';

export function initialFlags(options: RegexOptions): Flags {
  const { ignoreCase: i, dotAll: s = true, extended: x, multiline: m, dollarEndOnly = true } = options;
  // Apache always lets groups share a name.
  const flags = Object.entries({ i, s, x, m, dollarEndOnly, J: true });
  return new Set(flags.filter(([, isOn]) => isOn).map(([name]) => name));
}

/** After `(?`: applies letters such as `i-s`, up to the `)` or `:` that ends them. */
export function readFlags(scanner: Scanner): void {
  const [, reset, on = '', off = ''] = scanner.match(/(\^?)([imnsxJU]*)(-[imnsxJU]*)?/y) ?? [];
  if (!scanner.sees(/[:)]/y) || (reset && off)) throw scanner.error('(? is followed by an unknown option');
  const flags = new Set(scanner.flags);
  if (reset) for (const letter of 'imnsx') flags.delete(letter);
  for (const letter of on) flags.add(letter);
  for (const letter of off) flags.delete(letter);
  if (on.includes('xx')) flags.add('xx');
  else if (on.includes('x')) flags.delete('xx');
  if (!flags.has('x')) flags.delete('xx');
  scanner.flags = flags;
}
