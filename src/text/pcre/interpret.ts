import type { Bytes } from '../bytes.ts';
import { type ByteSet, toTable } from './byte-set.ts';
import { ACCEPT, Machine, type Step } from './machine.ts';
import type { Search } from './regex.ts';
import {
  ANCHOR_TESTS,
  either,
  firstSetGroup,
  greedyBytes,
  groupText,
  moveBack,
  oneByte,
  sameAsGroup,
  storePosition,
  when,
} from './steps.ts';
import { alternativesOf, fixedLength, isAnchored, type Look, type Node, type Pattern, type Repeat } from './tree.ts';

const firstOf = (steps: readonly Step[]): Step => steps.reduceRight((rest, step) => either(step, rest));

/** Turns a tree into a chain of steps, from the last to the first. */
class Linker {
  private readonly tables = new Map<ByteSet, Uint8Array>();

  constructor(public registerCount: number) {}

  link(node: Node, next: Step): Step {
    switch (node.kind) {
      case 'byte':
        return oneByte(this.table(node.set), next);
      case 'anchor':
        return when(ANCHOR_TESTS[node.anchor], next);
      case 'sequence':
        return node.items.reduceRight((rest, item) => this.link(item, rest), next);
      case 'choice':
        return firstOf(node.items.map((item) => this.link(item, next)));
      case 'capture':
        return this.capture(node.number, node.body, next);
      case 'repeat':
        if (node.body.kind === 'byte' && !node.lazy) return greedyBytes(this.table(node.body.set), node, next);
        return this.loop(node, next);
      case 'atomic':
        return when(this.matcher(node.body), next);
      case 'look':
        return this.look(node, next);
      case 'conditional':
        return this.conditional(node.condition, this.link(node.yes, next), this.link(node.no, next));
      case 'backReference':
        return sameAsGroup(node.groups, node.ignoreCase, next);
      case 'isSet':
        return when((machine) => firstSetGroup(machine, node.groups) !== undefined, next);
      case 'restart':
        return storePosition(0, next);
    }
  }

  private table(set: ByteSet): Uint8Array {
    const table = this.tables.get(set) ?? toTable(set);
    this.tables.set(set, table);
    return table;
  }

  private matcher(node: Node): (machine: Machine) => boolean {
    const first = this.link(node, ACCEPT);
    return (machine) => machine.run(first);
  }

  /** A group keeps its former text until it closes, so a reference inside it sees the round before. */
  private capture(number: number, body: Node, next: Step): Step {
    const start = this.registerCount++;
    const close: Step = (machine) => {
      machine.set(2 * number, machine.get(start));
      machine.set(2 * number + 1, machine.position);
      return next;
    };
    return storePosition(start, this.link(body, close));
  }

  private loop({ body, min, max, lazy }: Repeat, next: Step): Step {
    const count = this.registerCount++;
    const roundStart = this.registerCount++;
    const afterRounds = (machine: Machine, rounds: number): Step => {
      machine.set(count, rounds);
      return rounds < min ? round : rounds < max ? roundOrNext : next;
    };
    const endRound: Step = (machine) => {
      const rounds = machine.get(count) + 1;
      // An empty round counts, but ends a loop that has no upper bound.
      const isStuck = max === Infinity && rounds >= min && machine.position === machine.get(roundStart);
      return isStuck ? next : afterRounds(machine, rounds);
    };
    const round = storePosition(roundStart, this.link(body, endRound));
    const roundOrNext = lazy ? either(next, round) : either(round, next);
    return (machine) => afterRounds(machine, 0);
  }

  private look({ behind, negated, body }: Look, next: Step | undefined, otherwise?: Step): Step {
    const first = behind
      ? firstOf(alternativesOf(body).map((item) => moveBack(fixedLength(item), this.link(item, ACCEPT))))
      : this.link(body, ACCEPT);
    return (machine) => {
      const { position } = machine;
      const isFound = machine.run(first);
      machine.position = position;
      return isFound === negated ? otherwise : next;
    };
  }

  private conditional(condition: Node, yes: Step, no: Step): Step {
    return condition.kind === 'look' ? this.look(condition, yes, no) : when(this.matcher(condition), yes, no);
  }
}

/** A search that follows PCRE's rules to the letter, and throws `RegexTimeout` when it takes too many steps. */
export function interpret(source: Bytes, { root, groupCount }: Pattern): Search {
  const linker = new Linker(2 * (groupCount + 1));
  const first = storePosition(0, linker.link(root, storePosition(1, ACCEPT)));
  const isTriedOnce = isAnchored(root);
  return (subject, from) => {
    const machine = new Machine(source, linker.registerCount, subject, from);
    const lastStart = isTriedOnce ? 0 : subject.length;
    for (machine.position = from; machine.position <= lastStart; machine.position++) {
      if (!machine.run(first)) continue;
      const groups = Array.from({ length: groupCount + 1 }, (_, number) => groupText(machine, number));
      return { index: machine.get(0), groups };
    }
    return undefined;
  };
}
