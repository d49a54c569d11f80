/** The table from extension to type: the `TypesConfig` file, or mime-db where there is none. */
import type MimeDb from 'mime-db';
import type { Config } from '../../config/config.ts';
import { DiskError } from '../../disk/disk.ts';
import { readTextFile } from '../../disk/text-file.ts';
import { scanWords } from '../../parser/words.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { loadPackage } from '../../text/lazy.ts';
import { mimeSettings } from './settings.ts';

export type Types = ReadonlyMap<Bytes, Bytes>;

/** The scanner is slow for thousands of lines, and needed only where there are quotes. */
const wordsOf = (line: Bytes): Bytes[] =>
  /["']/.test(line) ? scanWords(line).map(({ value }) => value) : (line.match(/[^ \t\r]+/g) ?? []);

const LINE_OF_WORDS = /(?<![^\n])(?![^ \t\r\n"']*(?![^\n]))[^\n]+/g;

/** Without iterators, whose garbage would be a twentieth of all that a start makes. */
export function parseTypes(text: Bytes): Types {
  const types = new Map<Bytes, Bytes>();
  // Most lines name a type and no extension.
  const lines = text.replace(/\\\r?\n/g, '').match(LINE_OF_WORDS) ?? [];
  lines.forEach((line) => {
    const words = wordsOf(line);
    const type = words[0];
    if (type === undefined || type.startsWith('#')) return;
    for (let at = 1; at < words.length; at++) types.set(lowerCase(words[at] ?? ''), type);
  });
  return types;
}

/** Where several types claim an extension, the highest rank wins: a specific kind of media, then a registered name. */
function rankOf([type, { source }]: [string, MimeDb.MimeEntry]): number {
  if (type === 'application/octet-stream') return 0;
  return (
    (source === 'iana' ? 4 : source === 'apache' ? 2 : 1) +
    (type.startsWith('application/') ? 0 : 0.5) +
    (type.startsWith('video/') ? 0.25 : 0)
  );
}

function builtInTypes(): Types {
  const entries = Object.entries(loadPackage('mime-db') as typeof MimeDb).filter(([, { extensions }]) => extensions);
  entries.sort((a, b) => rankOf(a) - rankOf(b));
  return new Map(
    entries.flatMap(([type, { extensions = [] }]) => extensions.map((extension) => [extension, type] as const)),
  );
}

const tables = new WeakMap<Config, Types | DiskError>();

function readTypes({ mainServer, environment }: Config): Types | DiskError {
  const { typesFile } = mainServer.settings.of(mimeSettings);
  if (typesFile === undefined) return builtInTypes();
  const text = readTextFile(environment.disk, typesFile);
  return text instanceof DiskError ? text : parseTypes(text);
}

/** Read once for a configuration. */
export function typesOf(config: Config): Types | DiskError {
  let types = tables.get(config);
  if (!types) tables.set(config, (types = readTypes(config)));
  return types;
}
