/** Wildcards that the operator writes. micromatch can backtrack for long, so no client's pattern comes here. */
import type Micromatch from 'micromatch';
import type { Bytes } from './bytes.ts';
import { loadPackage } from './lazy.ts';
import type { Matcher } from './wildcard.ts';

const SHELL_LIKE = { nobrace: true, noext: true, noglobstar: true, nonegate: true, posix: true };

export function compileShellPattern(pattern: Bytes): Matcher {
  // `*.conf` is nearly every pattern there is, and needs no library to be loaded.
  if (/^\*[\w.-]*$/.test(pattern)) return (name) => !name.startsWith('.') && name.endsWith(pattern.slice(1));
  // To micromatch these are regular expression syntax; to Apache they are letters.
  const escaped = pattern.replace(/\\.|\[[^\]]+\]|[()|+"]/gs, (match) => (match.length > 1 ? match : `\\${match}`));
  return (loadPackage('micromatch') as typeof Micromatch).matcher(escaped, SHELL_LIKE);
}
