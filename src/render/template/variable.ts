/** What a variable is, and how each kind of value reads as text. */
import type { Bytes } from '../../text/bytes.ts';
import { compileStrftime } from '../../text/strftime.ts';
import { subjectOf } from './branch.ts';
import type { Box, Facts } from './data.ts';
import type { Page } from './page.ts';

export type Value = Bytes | number | boolean | undefined;

export type Read = (page: Page) => Value | Promise<Value>;

export interface Variable {
  readonly read: Read;
  /** `html` is markup already, `time` is in milliseconds since 1970, and `size` is in bytes. */
  readonly kind?: 'html' | 'time' | 'size';
  /** Whether it can differ between two renderings of one listing. */
  readonly isLive?: boolean;
  /** What it has to learn, so that a library can be loaded in time. */
  readonly fact?: keyof Facts | undefined;
  readonly thumbnail?: Box;
}

/** By name in lower case. */
export type Variables = Readonly<Record<string, Variable>>;

export const plain = (read: Read): Variable => ({ read });
export const html = (read: Read): Variable => ({ read, kind: 'html' });
export const time = (read: Read): Variable => ({ read, kind: 'time' });
export const size = (read: Read): Variable => ({ read, kind: 'size' });
export const live = (variable: Variable): Variable => ({ ...variable, isLive: true });

export const EMPTY = plain(() => undefined);

export async function learn<K extends keyof Facts>({ item }: Page, fact: K): Promise<Facts[K] | undefined> {
  const subject = subjectOf(item);
  return item.link ? undefined : (subject?.branch ?? item.branch).directory.learn(fact, subject?.entry);
}

/** A variable that shows a part of a fact about the current item. */
export function learned<K extends keyof Facts>(fact: K, pick: (known: Facts[K]) => Value): Variable {
  const read = async (page: Page): Promise<Value> => {
    const known = await learn(page, fact);
    return known === undefined ? undefined : pick(known);
  };
  return { read, fact, isLive: true };
}

/** The same variable with its number shown in another way. */
export function shownAs(variable: Variable, show: (value: number) => Bytes): Variable {
  const convert = (value: Value): Value => (typeof value === 'number' ? show(value) : value);
  const read: Read = (page) => {
    const value = variable.read(page);
    return value instanceof Promise ? value.then(convert) : convert(value);
  };
  return { ...variable, kind: undefined, read };
}

const UNITS = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

export function readableSize(bytes: number): Bytes {
  if (bytes < 1024) return `${bytes} B`;
  let [amount, unit] = [bytes / 1024, 0];
  for (; amount >= 1023.5 && unit < UNITS.length - 1; unit++) amount /= 1024;
  return `${amount.toFixed(amount < 9.95 ? 1 : 0)} ${UNITS[unit] ?? ''}`;
}

export const readableTime = compileStrftime('%Y-%m-%d %H:%M');

export function textOf(value: Value, kind: Variable['kind']): Bytes {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number') return value === undefined ? '' : value ? '1' : '0';
  return kind === 'time' ? readableTime(value) : kind === 'size' ? readableSize(value) : String(value);
}

/** A size or a time counts as text, so that of an empty file is true. */
export const isTrue = (value: Value, kind: Variable['kind']): boolean =>
  kind === 'time' || kind === 'size' ? value !== undefined : Boolean(value);
