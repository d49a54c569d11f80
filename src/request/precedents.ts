/**
 * Lets the entries of a folder share a sub-request. The pipeline is deterministic, so an entry gets the outcome of an
 * earlier one if it gives the same answers to all that was asked about that one.
 */
import type { Bytes } from '../text/bytes.ts';

/** What may be asked of a file without singling it out. */
export interface Named {
  readonly name: Bytes;
  readonly filename: Bytes;
  readonly uri: Bytes;
}

/** It is put to other files too, so it must use nothing but its arguments. Answers are compared by identity. */
export type Question<Argument, Answer, Known extends keyof Named = keyof Named> = (
  file: Pick<Named, Known>,
  argument: Argument,
) => Answer;

/** The folder that is being listed. Both paths end in a slash. */
export interface Listed {
  readonly folder: Bytes;
  readonly folderUri: Bytes;
}

/** An entry of the listed folder or, with a `tail` such as `/` or `/index.html`, something in that entry. */
export class Member implements Named {
  constructor(
    readonly listed: Listed,
    readonly entry: Bytes,
    readonly tail: Bytes = '',
  ) {}

  get role(): 'file' | 'subfolder' | 'in-subfolder' {
    return this.tail === '' ? 'file' : this.tail === '/' ? 'subfolder' : 'in-subfolder';
  }

  get name(): Bytes {
    return this.tail === '' ? this.entry : this.tail.slice(1);
  }

  get filename(): Bytes {
    return this.listed.folder + this.entry + this.tail;
  }

  get uri(): Bytes {
    return this.listed.folderUri + this.entry + this.tail;
  }

  withTail(tail: Bytes): Member {
    return tail === this.tail ? this : new Member(this.listed, this.entry, tail);
  }
}

interface Asked {
  readonly question: Question<unknown, unknown>;
  readonly argument: unknown;
  readonly tail: Bytes;
}

/** The questions about one entry, in order, with their answers. */
export class Inquiry {
  readonly answers: (Asked & { readonly answer: unknown })[] = [];
  /** Whether the outcome still holds for every entry that answers alike. */
  isOpen = true;

  ask<Argument, Answer>(member: Member, question: Question<Argument, Answer>, argument: Argument): Answer {
    const answer = question(member, argument);
    this.answers.push({ question: question as Asked['question'], argument, tail: member.tail, answer });
    return answer;
  }
}

const isSameQuestion = (a: Asked, b: Asked): boolean =>
  a.question === b.question && a.argument === b.argument && a.tail === b.tail;

/** A place in the tree of answers. It has either the next question or the outcome. */
class Branch<Outcome> {
  asked: Asked | undefined;
  outcome: Outcome | undefined;
  private readonly byAnswer = new Map<unknown, Branch<Outcome>>();
  /** Most questions only ever get one answer. */
  private first: { readonly answer: unknown; readonly branch: Branch<Outcome> } | undefined;

  follow(answer: unknown): Branch<Outcome> | undefined {
    return this.first && this.first.answer === answer ? this.first.branch : this.byAnswer.get(answer);
  }

  grow(answer: unknown): Branch<Outcome> {
    const branch = new Branch<Outcome>();
    if (this.first) this.byAnswer.set(answer, branch);
    else this.first = { answer, branch };
    return branch;
  }
}

/** A configuration can have so many sections that no two files are alike. */
const MAX_BRANCHES = 20_000;

export class Precedents<Outcome extends object> {
  private readonly root = new Branch<Outcome>();
  private branches = 0;

  find(entry: Member): Outcome | undefined {
    let branch: Branch<Outcome> | undefined = this.root;
    for (let member = entry; branch?.asked;) {
      const { question, argument, tail }: Asked = branch.asked;
      member = member.withTail(tail);
      branch = branch.follow(question(member, argument));
    }
    return branch?.outcome;
  }

  add({ answers, isOpen }: Inquiry, outcome: Outcome): void {
    if (!isOpen || this.branches > MAX_BRANCHES) return;
    let branch = this.root;
    for (const asked of answers) {
      branch.asked ??= asked;
      // The same answers lead to another question only if a file that the rules depend on has changed meanwhile.
      if (!isSameQuestion(branch.asked, asked)) return;
      const next = branch.follow(asked.answer);
      if (!next) this.branches++;
      branch = next ?? branch.grow(asked.answer);
    }
    branch.outcome = outcome;
  }
}
