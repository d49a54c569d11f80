/** Warns of what Apache would misread in the password, group, map and type files that a configuration names. */
import type { Diagnostic } from '../config/diagnostic.ts';
import type { Statement } from '../config/directive.ts';
import type { Environment } from '../config/environment.ts';
import { findLookAlike, mayHaveLookAlikes } from '../config/look-alikes.ts';
import type { Section } from '../config/section.ts';
import { decodeText } from '../disk/decode.ts';
import { DiskError } from '../disk/disk.ts';
import { readStart } from '../disk/text-file.ts';
import { splitWords } from '../parser/words.ts';
import { type Bytes, lowerCase } from '../text/bytes.ts';

const CHECKED_BYTES = 1024 * 1024;
const NAMING_DIRECTIVES = ['authuserfile', 'authgroupfile', 'typesconfig', 'mimemagicfile'];

type Problem = Pick<Diagnostic, 'code' | 'message'>;

function fileNamedBy({ name, rawArgs }: Statement): Bytes | undefined {
  if (NAMING_DIRECTIVES.includes(lowerCase(name))) return splitWords(rawArgs)[0];
  return lowerCase(name) === 'rewritemap' ? /^(?:txt|rnd):(.+)/is.exec(splitWords(rawArgs)[1] ?? '')?.[1] : undefined;
}

/** No text of the file is ever shown: it may hold passwords. */
function findPasted(text: Bytes): Problem[] {
  if (!mayHaveLookAlikes(text)) return [];
  for (const [index, line] of text.split('\n').entries()) {
    if (!mayHaveLookAlikes(line) || /^[ \t]*#/.test(line)) continue;
    const found = findLookAlike(line, ({ kind }) => kind === 'space' || kind === 'invisible' || kind === 'quote');
    if (found) return [{ code: 'pasted-character', message: `has, on line ${index + 1}, ${found.description}` }];
  }
  return [];
}

/** A file that cannot be read is its module's to report. */
function problemsIn(path: Bytes, { disk }: Environment): Problem[] {
  const start = readStart(disk, path, CHECKED_BYTES);
  if (start instanceof DiskError) return [];
  const { text, repairs } = decodeText(start);
  // A line that is cut in the middle of a character would pass for Windows-1252.
  return [...repairs, ...findPasted(start.length < CHECKED_BYTES ? text : text.slice(0, text.lastIndexOf('\n') + 1))];
}

const withInner = (statement: Statement): Statement[] => [statement, ...statement.body.flatMap(withInner)];

/** `section` is the main server or an `.htaccess`. Each warning stands at the first line that names the file. */
export function checkDataFiles(section: Section, environment: Environment): Diagnostic[] {
  const seen = new Set<Bytes>();
  return section.directives
    .flatMap(({ statement }) => withInner(statement))
    .flatMap((statement) => {
      const name = fileNamedBy(statement);
      const path = name && environment.resolvePath(name);
      if (!path || seen.has(path)) return [];
      seen.add(path);
      return problemsIn(path, environment).map(({ code, message }): Diagnostic => {
        return { severity: 'warning', code, message: `${path} ${message}`, place: statement.place };
      });
    });
}
