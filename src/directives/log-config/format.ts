/** `LogFormat`: text with `%` items, compiled once into a function that makes a line. */
import { badWord } from '../../config/diagnostic.ts';
import { type ModuleSet, Registry } from '../../config/module.ts';
import type { Sent } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeLogField } from '../../text/escape.ts';
import { readLiteral } from './literal.ts';

/** Text is escaped later, and undefined is logged as `-`. */
export type LogValue = (request: Request, sent: Sent) => Bytes | number | undefined;

export interface LogItem {
  /** Takes what stands in the item's braces. */
  readonly compile: (argument: Bytes) => LogValue;
  /** Without `<` or `>`, it reads the client's request and not the last internal redirect. */
  readonly readsFirst?: boolean;
  /** Its text cannot come from the client, and is logged as it is. */
  readonly isVerbatim?: boolean;
}

/** By what follows the `%` and its modifiers: a letter, or `^` and two. */
export const logItems = new Registry<LogItem>();

/** Makes a line, with its line break. */
export type LogFormat = (request: Request, sent: Sent) => Bytes;

const TOKEN = /%%|%(?<modifiers>(?:[!<>,\d]|\{[^}]*\})*)(?<name>\^..|.?)|[^%]+/gs;
const BRACES = /\{[^}]*\}/g;

function compileItem(item: LogItem, modifiers: Bytes): LogFormat {
  const value = item.compile(modifiers.match(BRACES)?.at(-1)?.slice(1, -1) ?? '');
  const flags = modifiers.replace(BRACES, ',');
  const statuses = flags.match(/\d+/g)?.map(Number);
  const isNegated = (flags.match(/!/g)?.length ?? 0) % 2 === 1;
  const arrow = flags.match(/[<>]/g)?.at(-1);
  const readsFirst = arrow ? arrow === '<' : item.readsFirst;
  return (request, sent) => {
    if (statuses?.includes(sent.status) === isNegated) return '-';
    const text = value(readsFirst ? request.first : request, sent) ?? '-';
    return typeof text === 'number' || item.isVerbatim ? String(text) : escapeLogField(text);
  };
}

export function compileLogFormat(format: Bytes, modules: ModuleSet): LogFormat {
  const parts = Array.from(format.matchAll(TOKEN), ({ 0: token, groups: { modifiers, name = '' } = {} }): LogFormat => {
    if (modifiers === undefined) {
      const text = token === '%%' ? '%' : readLiteral(token);
      return () => text;
    }
    const item = modules.entries(logItems).get(name);
    if (!item) throw badWord(token, 'a log format item of a loaded module');
    return compileItem(item, modifiers);
  });
  return (request, sent) => `${parts.reduce((line, part) => line + part(request, sent), '')}\n`;
}
