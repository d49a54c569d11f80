/** Debian keeps Apache's variables in a shell script, `envvars`. It is read here, never run. */
import { type Disk, DiskError } from '../disk/disk.ts';
import { readTextFile } from '../disk/text-file.ts';
import type { Bytes } from '../text/bytes.ts';
import { folderOf } from '../text/path.ts';

const ASSIGNMENT = /^(?:export[ \t]+)?([A-Za-z_]\w*)=((?:"[^"\n]*"|'[^'\n]*'|[^ \t\r\n"';])*)/gm;

function evaluate(value: Bytes, variables: ReadonlyMap<Bytes, Bytes>): Bytes {
  const expand = (text: Bytes): Bytes =>
    text.replace(/\$(?:(\w+)|\{(\w+)(?::?-([^}]*))?\})/g, (_, bare?: Bytes, braced?: Bytes, fallback: Bytes = '') => {
      return variables.get(bare ?? braced ?? '') ?? fallback;
    });
  return value.replace(
    /'([^']*)'|"([^"]*)"|[^'"]+/g,
    (bare, single?: Bytes, double?: Bytes) => single ?? expand(double ?? bare),
  );
}

/**
 * `variables`, and what the `envvars` beside `configFile` adds to them. Only assignments at the start of a line
 * count: an indented one depends on a condition, and one with a command in it would have to be run.
 */
export function withEnvvars(
  disk: Disk,
  configFile: Bytes,
  variables: ReadonlyMap<Bytes, Bytes>,
): ReadonlyMap<Bytes, Bytes> {
  const folder = folderOf(configFile);
  const script = readTextFile(disk, `${folder}envvars`);
  if (script instanceof DiskError) return variables;
  // The script derives this from its folder, so that /etc/apache2-b logs to /var/log/apache2-b.
  const suffix = /^\/etc\/apache2(-.*)\/$/.exec(folder)?.[1];
  const all = new Map(suffix === undefined ? variables : [['SUFFIX', suffix], ...variables]);
  for (const [, name = '', value = ''] of script.matchAll(ASSIGNMENT)) {
    if (!variables.has(name) && !/`|\$\(/.test(value)) all.set(name, evaluate(value, all));
  }
  return all;
}
