/** Variables and conditions, which are settled while the text is read. */
import { optional, raw, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES, readingDirective, type ReadingDirective } from '../../config/directive.ts';
import type { Environment } from '../../config/environment.ts';
import { infoOf } from '../../disk/disk.ts';
import { splitWords } from '../../parser/words.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { folderOf, withoutSlash } from '../../text/path.ts';

function condition(
  subject: string,
  help: string,
  holds: (name: Bytes, environment: Environment) => boolean,
): ReadingDirective {
  return readingDirective({
    args: [raw(`[!]${subject}`)],
    override: OVERRIDE_CLASSES,
    help,
    read: ([text], { environment }) => {
      const isNegated = text.startsWith('!');
      const [name] = splitWords(text.slice(isNegated ? 1 : 0));
      if (!name) throw new DirectiveError(`the ${subject} to test is missing`, { code: 'argument-count' });
      return holds(name, environment) !== isNegated;
    },
  });
}

/** If the folder is missing, the files are probably a copy from another machine, and reading goes on in the copy. */
function setServerRoot(path: Bytes, environment: Environment): void {
  const { disk, serverRoot } = environment;
  const folder = withoutSlash(environment.resolvePath(path));
  if (infoOf(disk, folder)?.kind === 'directory') {
    environment.serverRoot = folder;
    return;
  }
  environment.absentRoot = folder;
  if (serverRoot.endsWith('/conf') && !folder.endsWith('/conf'))
    environment.serverRoot = withoutSlash(folderOf(serverRoot));
  throw new DirectiveError(`${folder} is not a directory`, { code: 'missing-folder', word: path });
}

function variableName(name: Bytes): Bytes {
  if (name.includes(':')) throw badWord(name, 'a variable name: it may not hold a colon');
  return name;
}

export const preprocessingDirectives = {
  '<IfModule': condition('module', 'Read the body if a module is loaded.', (name, { modules }) =>
    modules.hasIdentifier(name),
  ),
  '<IfDefine': condition('name', 'Read the body if Define or -D set the name.', (name, { parameters }) =>
    parameters.has(name),
  ),
  '<IfFile': condition('path', 'Read the body if a file exists.', (path, environment) =>
    Boolean(infoOf(environment.disk, environment.resolvePath(path))),
  ),
  '<IfDirective': condition(
    'name',
    'Read the body if a directive is available.',
    (name, { modules }) => modules.find(name).length > 0,
  ),
  '<IfSection': condition(
    'name',
    'Read the body if a section is available.',
    (name, { modules }) => modules.find(`<${name}`).length > 0,
  ),
  Define: readingDirective({
    args: [word('name'), optional(word('value'))],
    help: 'Set a name for <IfDefine>, and with a value, the variable ${name}.',
    read: ([name, value], { environment }) => {
      environment.parameters.add(variableName(name));
      if (value !== undefined) environment.definitions.set(lowerCase(name), value);
      return undefined;
    },
  }),
  UnDefine: readingDirective({
    args: [word('name')],
    help: 'Undo a Define or -D.',
    read: ([name], { environment }) => {
      environment.parameters.delete(variableName(name));
      environment.definitions.delete(lowerCase(name));
      return undefined;
    },
  }),
  Error: readingDirective({
    args: [raw('message')],
    override: OVERRIDE_CLASSES,
    help: 'Reject the configuration with a message.',
    read: ([message]) => {
      throw new DirectiveError(message.replace(/^(["'])(.*)\1$/s, '$2') || 'no message is given', {
        code: 'error-directive',
      });
    },
  }),
  ServerRoot: readingDirective({
    args: [word('folder')],
    where: 'global',
    help: 'The folder that relative paths start from.',
    read: ([path], { environment }) => {
      setServerRoot(path, environment);
      return undefined;
    },
  }),
};
