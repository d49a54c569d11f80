import { type Bytes, equalsIgnoringCase } from '../bytes.ts';
import { toTable, WORD } from './byte-set.ts';
import { type Machine, type Step, UNSET } from './machine.ts';
import type { Anchor, GroupNumbers, Repeat } from './tree.ts';

const WORD_TABLE = toTable(WORD);

const isMemberAt = (table: Uint8Array, subject: Bytes, at: number): boolean =>
  at >= 0 && at < subject.length && table[subject.charCodeAt(at)] === 1;

const isWordEdge = ({ subject, position }: Machine): boolean =>
  isMemberAt(WORD_TABLE, subject, position - 1) !== isMemberAt(WORD_TABLE, subject, position);

export const ANCHOR_TESTS: Record<Anchor, (machine: Machine) => boolean> = {
  start: ({ position }) => position === 0,
  end: ({ subject, position }) => position === subject.length,
  endOrLastLineFeed: ({ subject, position }) => position >= subject.length - (subject.endsWith('\n') ? 1 : 0),
  lineStart: ({ subject, position }) => position === 0 || (subject[position - 1] === '\n' && position < subject.length),
  lineEnd: ({ subject, position }) => position === subject.length || subject[position] === '\n',
  wordEdge: isWordEdge,
  notWordEdge: (machine) => !isWordEdge(machine),
  searchStart: ({ position, searchStart }) => position === searchStart,
};

/** Group n starts at the position in register 2n and ends at that in the next. */
export function groupText(machine: Machine, number: number): Bytes | undefined {
  const start = machine.get(2 * number);
  return start === UNSET ? undefined : machine.subject.slice(start, machine.get(2 * number + 1));
}

export function firstSetGroup(machine: Machine, groups: GroupNumbers): Bytes | undefined {
  machine.spend(groups.length);
  const number = groups.find((group) => machine.get(2 * group) !== UNSET);
  return number === undefined ? undefined : groupText(machine, number);
}

export const when =
  (test: (machine: Machine) => boolean, yes: Step | undefined, no?: Step): Step =>
  (machine) =>
    test(machine) ? yes : no;

export const either =
  (first: Step, second: Step): Step =>
  (machine) => {
    machine.remember(second);
    return first;
  };

export const storePosition =
  (register: number, next: Step): Step =>
  (machine) => {
    machine.set(register, machine.position);
    return next;
  };

export const moveBack = (length: number, next: Step): Step =>
  when((machine) => (machine.position -= length) >= 0, next);

export const oneByte =
  (table: Uint8Array, next: Step): Step =>
  (machine) =>
    isMemberAt(table, machine.subject, machine.position++) ? next : undefined;

/** A greedy repeat of single bytes, the commonest loop, needs only one entry on the stack. */
export const greedyBytes =
  (table: Uint8Array, { min, max }: Repeat, next: Step): Step =>
  (machine) => {
    const { subject, position: start } = machine;
    while (machine.position - start < max && isMemberAt(table, subject, machine.position)) machine.position++;
    machine.spend(machine.position - start);
    if (machine.position - start >= min) machine.remember(next, start + min);
    return undefined;
  };

export const sameAsGroup =
  (groups: GroupNumbers, ignoreCase: boolean, next: Step): Step =>
  (machine) => {
    const wanted = firstSetGroup(machine, groups);
    if (wanted === undefined) return undefined;
    machine.spend(wanted.length);
    const found = machine.subject.slice(machine.position, (machine.position += wanted.length));
    return found === wanted || (ignoreCase && equalsIgnoringCase(found, wanted)) ? next : undefined;
  };
