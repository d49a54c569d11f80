import type { Scanner } from './scanner.ts';
import type { GroupNumbers } from './tree.ts';

const MAX_NAME_LENGTH = 32;

/** Numbers and names a pattern's groups, and resolves references, which may point forwards. */
export class Groups {
  /** The number last given out. `(?|` winds it back for each alternative. */
  last = 0;
  count = 0;
  private readonly numbersByName = new Map<string, number[]>();
  private readonly namesByNumber = new Map<number, string>();
  private readonly references = new Map<string | number, number[]>();

  constructor(private readonly scanner: Scanner) {}

  open(name?: string): number {
    this.count = Math.max(this.count, ++this.last);
    if (name !== undefined) this.giveName(name, this.last);
    return this.last;
  }

  /** Reads a name and the character that closes it. */
  readName(closer: string): string {
    const name = this.scanner.match(/[a-zA-Z_]\w*/y)?.[0];
    if (name === undefined) throw this.scanner.error('a group name must begin with a letter or _');
    if (name.length > MAX_NAME_LENGTH) throw this.scanner.error(`the group name ${name} is too long`);
    if (!this.scanner.take(closer)) throw this.scanner.error(`the group name ${name} has no closing ${closer}`);
    return name;
  }

  byName(name: string): GroupNumbers {
    return this.refer(name);
  }

  /** A number with a sign counts from the present place. */
  byNumber(text: string): GroupNumbers {
    const value = Number(text);
    if (value === 0) throw this.scanner.error('there is no group 0');
    return this.refer(text.startsWith('+') ? this.last + value : value < 0 ? this.last + value + 1 : value);
  }

  /** Fills in the references, and gives each name's number. Of groups that share a name Apache uses the last. */
  finish(): Map<string, number> {
    for (const [target, numbers] of this.references) {
      const found = typeof target === 'string' ? this.numbersByName.get(target) : [target];
      if (!found?.every((number) => number >= 1 && number <= this.count)) {
        throw this.scanner.error(`there is no group ${target}`);
      }
      numbers.push(...found);
    }
    return new Map([...this.namesByNumber].map(([number, name]) => [name, number]));
  }

  private refer(target: string | number): GroupNumbers {
    const numbers = this.references.get(target) ?? [];
    this.references.set(target, numbers);
    return numbers;
  }

  private giveName(name: string, number: number): void {
    const earlier = this.namesByNumber.get(number);
    if (earlier === name) return;
    if (earlier !== undefined) throw this.scanner.error(`group ${number} is named both ${earlier} and ${name}`);
    const namesakes = this.numbersByName.get(name) ?? [];
    if (namesakes.length > 0 && !this.scanner.flags.has('J')) throw this.scanner.error(`two groups are named ${name}`);
    this.numbersByName.set(name, [...namesakes, number]);
    this.namesByNumber.set(number, name);
  }
}
