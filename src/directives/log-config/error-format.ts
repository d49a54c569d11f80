/** `ErrorLogFormat`: a line is a row of fields, and a field with an empty item is left out whole. */
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { LOG_LEVELS, type LogEntry } from '../../request/log.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeLogMessage } from '../../text/escape.ts';
import { ERROR_ITEMS } from './error-items.ts';
import { readLiteral } from './literal.ts';

/** A line with its line break, or nothing. */
export type ErrorFormat = (entry: LogEntry) => Bytes;

interface Part {
  /** Undefined drops the field. */
  readonly render: (entry: LogEntry) => Bytes | undefined;
  /** Drops the whole line in place of the field. */
  readonly isRequired?: boolean;
  readonly isMessage?: boolean;
}

const TOKEN = /(?<gap> +|% )|%(?<modifiers>(?:[-+\d]|\{[^}]*\})*)(?<letter>.?)|(?:\\[^%]|[^% ])+/gs;

function compileItem(token: Bytes, modifiers: Bytes, letter: string): Part {
  const item = ERROR_ITEMS[letter]?.(/\{([^}]*)\}/.exec(modifiers)?.[1] ?? '');
  if (!item) throw badWord(token, 'an item of an error log format');
  const flags = modifiers.replace(/\{[^}]*\}/g, '');
  const leastLevel = Number(/\d+/.exec(flags)?.[0] ?? 0);
  if (leastLevel >= LOG_LEVELS.length) throw badWord(token, 'an item with a level from 0 to 15');
  const isMessage = letter === 'M';
  const render: Part['render'] = (entry) => {
    // Against the manual, a number hides the item from graver messages.
    if (!isMessage && LOG_LEVELS.indexOf(entry.level) < leastLevel) return undefined;
    const text = item(entry);
    return text ? escapeLogMessage(text) : flags.includes('-') ? '-' : undefined;
  };
  return { render, isMessage, isRequired: flags.includes('+') };
}

function compileFields(format: Bytes): Part[][] {
  const fields: Part[][] = [[]];
  for (const { 0: token, groups: { gap, modifiers, letter = '' } = {} } of format.matchAll(TOKEN)) {
    if (gap !== undefined) fields.push([]);
    if (token === '% ') continue;
    const text = token === '%%' ? '%' : modifiers === undefined ? readLiteral(token).replaceAll('\\ ', ' ') : undefined;
    fields.at(-1)?.push(text === undefined ? compileItem(token, modifiers ?? '', letter) : { render: () => text });
  }
  return fields;
}

function renderLine(fields: readonly Part[][], entry: LogEntry): Bytes {
  let line = '';
  for (const field of fields) {
    const texts = field.map(({ render }) => render(entry));
    if (field.some(({ isRequired }, index) => isRequired && texts[index] === undefined)) return '';
    line += texts.filter((_, index) => !texts.includes(undefined) || field[index]?.isMessage).join('');
  }
  return line && `${line}\n`;
}

/** A `preface` is the line that comes before the first message of a connection or a request. */
export function compileErrorFormat(format: Bytes, kind: 'message' | 'preface'): ErrorFormat {
  const fields = compileFields(format);
  const parts = fields.flat();
  const hasMessage = parts.some(({ isMessage }) => isMessage);
  if (kind === 'preface' && hasMessage) throw new DirectiveError('%M cannot stand in a connection or request format');
  if (kind === 'message' && parts.some(({ isRequired }) => isRequired))
    throw new DirectiveError('the modifier + is only for connection and request formats');
  if (kind === 'message' && !hasMessage) throw new DirectiveError(`the format "${format}" lacks the message, %M`);
  return (entry) => renderLine(fields, entry);
}
