/** The `name=value` files of `SetEnvFromFile`. */
import { DirectiveError } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { DiskError } from '../../disk/disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import { scanWords } from '../../parser/words.ts';
import { type Bytes, splitOnce, trim } from '../../text/bytes.ts';

/** Messages name the variable and never its value, which may be a secret. */
function readValue(text: Bytes, where: Bytes): Bytes {
  const quoted = trim(text);
  if (!/^["']/.test(quoted)) return text;
  // With a space added, a quote that never closes is the one word that reaches past the text.
  const [word] = scanWords(`${quoted} `);
  if (word?.end === quoted.length) return word.value;
  const problem = word && word.end < quoted.length ? 'has text after its closing quote' : 'has no closing quote';
  throw new DirectiveError(`the value of ${where} ${problem}`);
}

export function readVariables(file: Bytes, context: DirectiveContext): [name: Bytes, value: Bytes][] {
  const path = context.environment.resolvePath(file);
  const text = readTextFile(context.environment.disk, path);
  if (text instanceof DiskError) throw new DirectiveError(`cannot read ${path}: ${text.reason}`, { word: file });
  const lines = text
    .replace(/\\\r?\n/g, '')
    .split('\n')
    .map(trim);
  return lines
    .filter((line) => line !== '' && !line.startsWith('#'))
    .flatMap((line): [Bytes, Bytes][] => {
      const [name, value = ''] = splitOnce(line, '=');
      if (name !== '') return [[name, readValue(value.replace(/^=+/, ''), `${name} in ${path}`)]];
      context.warn('ignored', `a line of ${path} has no name before its "=", and is left out`);
      return [];
    });
}
