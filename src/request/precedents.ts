/**
 * Lets the files of a folder share a sub-request. The pipeline is deterministic, so a file gets the outcome of an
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
export type Question<Argument, Answer> = (file: Named, argument: Argument) => Answer;

interface Asked {
  readonly question: Question<unknown, unknown>;
  readonly argument: unknown;
}

/** The questions about one file, in order, with their answers. */
export class Inquiry {
  readonly answers: (Asked & { readonly answer: unknown })[] = [];

  /** `folderUri` is the start of the file's `uri`, which it shares with the others. */
  constructor(
    private readonly file: Named,
    readonly folderUri: Bytes,
  ) {}

  ask<Argument, Answer>(question: Question<Argument, Answer>, argument: Argument): Answer {
    const answer = question(this.file, argument);
    this.answers.push({ question: question as Asked['question'], argument, answer });
    return answer;
  }
}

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

  find(file: Named): Outcome | undefined {
    let branch: Branch<Outcome> | undefined = this.root;
    while (branch?.asked) branch = branch.follow(branch.asked.question(file, branch.asked.argument));
    return branch?.outcome;
  }

  add({ answers }: Inquiry, outcome: Outcome): void {
    if (this.branches > MAX_BRANCHES) return;
    let branch = this.root;
    for (const asked of answers) {
      branch.asked ??= asked;
      // The same answers lead to another question only if a file that the rules depend on has changed meanwhile.
      if (branch.asked.question !== asked.question || branch.asked.argument !== asked.argument) return;
      const next = branch.follow(asked.answer);
      if (!next) this.branches++;
      branch = next ?? branch.grow(asked.answer);
    }
    branch.outcome = outcome;
  }
}
