/** `RewriteMap`. */
import { randomInt } from 'node:crypto';
import { badWord, DirectiveError, formatPlace } from '../../config/diagnostic.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { DiskError } from '../../disk/disk.ts';
import { FileCache } from '../../disk/file-cache.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase, splitOnce, upperCase } from '../../text/bytes.ts';
import { escapePath, percentDecode } from '../../text/escape.ts';
import { Refusal } from './pass.ts';

const CACHE_BYTES = 512 * 1024 * 1024;

/** Undefined for a key that the map lacks. */
export type RewriteMap = (key: Bytes, request: Request) => Bytes | undefined;

const FUNCTIONS = new Map<Bytes, RewriteMap>([
  ['tolower', lowerCase],
  ['toupper', upperCase],
  ['escape', escapePath],
  ['unescape', (key) => splitOnce(percentDecode(key), '\0')[0]],
]);

/** The first line with a value wins, and one that starts with a space is a comment. */
function parsePairs(text: Bytes): ReadonlyMap<Bytes, Bytes> {
  const pairs = new Map<Bytes, Bytes>();
  for (const line of text.split('\n')) {
    const [, key, value] = /^(?!#)([^ \t-\r]+)[ \t-\r]+([^ \t-\r]+)/.exec(line) ?? [];
    if (key && value && !pairs.has(key)) pairs.set(key, value);
  }
  return pairs;
}

const createCache = (): FileCache<ReadonlyMap<Bytes, Bytes>> => new FileCache(CACHE_BYTES);

function textMap(file: Bytes, { environment }: DirectiveContext): RewriteMap {
  const { disk } = environment;
  const path = environment.resolvePath(file);
  const info = disk.stat(path);
  if (info instanceof DiskError) throw new DirectiveError(`cannot find ${path}: ${info.reason}`, { word: file });
  return (key, request) => {
    const pairs = environment.shared(createCache).read(disk, path, parsePairs);
    if (!(pairs instanceof DiskError)) return pairs.get(key);
    request.log('error', 'rewrite', `cannot read the map ${path}: ${pairs.reason}`);
    return undefined;
  };
}

function randomMap(choicesOf: RewriteMap): RewriteMap {
  return (key, request) => {
    const choices = choicesOf(key, request)?.split('|');
    // What one client draws must not be cached for another.
    request.exchange.noteRead();
    return choices?.[randomInt(choices.length)];
  };
}

function functionMap(name: Bytes): RewriteMap {
  const map = FUNCTIONS.get(name);
  if (!map) throw badWord(name, `one of ${[...FUNCTIONS.keys()].join(', ')}`);
  return map;
}

/** Such a map may be a list of who is banned, so it must not pass for an empty one. */
function unsupportedMap(type: Bytes, context: DirectiveContext): RewriteMap {
  context.warn('refused', `RewriteMap: ${type} maps are not supported, and a request that needs this one gets 501`);
  return () => {
    throw new Refusal(501, `the ${type} RewriteMap at ${formatPlace(context.statement.place)} is not supported`);
  };
}

/** `source` is `type:argument`, or the bare path of a text map. */
export function readMap(source: Bytes, context: DirectiveContext): RewriteMap {
  const [head, argument] = splitOnce(source, ':');
  const type = lowerCase(head);
  if (argument === undefined) return textMap(source, context);
  if (/^(dbm(=.*)?|dbd|fastdbd|prg)$/.test(type)) return unsupportedMap(type, context);
  if (type === 'int') return functionMap(argument);
  if (type === 'rnd') return randomMap(textMap(argument, context));
  return textMap(type === 'txt' ? argument : source, context);
}
