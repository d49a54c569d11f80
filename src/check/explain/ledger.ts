/** Follows one group of settings through the real merge, a line at a time, to learn what became of each line. */
import type { Section, Write } from '../../config/section.ts';
import { Settings, type SettingsKey } from '../../config/settings.ts';
import { type Fact, factsOf, isBlank } from './facts.ts';
import type { Setting } from './report.ts';

export interface Fate {
  readonly state: Setting['state'];
  readonly overriddenBy: readonly Write[];
}

/** The sections that are merged among themselves, before the result is merged over what came earlier. */
export type Round = readonly Section[];

const over = (base: Settings | undefined, add: Settings): Settings => base?.merge(add) ?? add;

class Ledger {
  /** What each write added to its section. */
  private readonly claims = new Map<Write, Fact[]>();
  /** The writes that have claimed a fact, in order. */
  private readonly claimants = new Map<Fact, Write[]>();
  /** For a fact that was in force and is no longer, the write that ended it. */
  private readonly enders = new Map<Fact, Write>();
  private inForce = new Set<Fact>();

  constructor(
    private readonly key: SettingsKey<object>,
    private readonly fields: ReadonlySet<string>,
  ) {}

  /** `merge` gives the settings that would be in force if the section ended with the given ones. */
  enter(section: Section, merge: (own: Settings) => Settings): void {
    let asked = new Set<Fact>();
    for (const write of section.history?.get(this.key) ?? []) {
      const before = asked;
      asked = factsOf(write.settings, this.key, this.fields, 'asked');
      this.claim(
        write,
        [...asked].filter((fact) => !before.has(fact)),
      );
      this.advance(write, factsOf(merge(write.settings), this.key, this.fields, 'merged'));
    }
  }

  close(final: Settings): Map<Write, Fate> {
    const inForce = factsOf(final, this.key, this.fields, 'merged');
    const enders = new Set(this.enders.values());
    return new Map([...this.claims.keys()].map((write) => [write, this.fateOf(write, inForce, enders.has(write))]));
  }

  private claim(write: Write, added: readonly Fact[]): void {
    // A rule belongs to the line that made it, even if it leaves its list for a while, as around <RequireAll>.
    const facts = added.filter((fact) => typeof fact === 'string' || !this.claimants.has(fact));
    for (const fact of facts) this.claimants.set(fact, [...(this.claimants.get(fact) ?? []), write]);
    this.claims.set(write, facts.every(isBlank) ? facts : facts.filter((fact) => !isBlank(fact)));
  }

  private advance(write: Write, inForce: Set<Fact>): void {
    for (const fact of this.inForce) if (!inForce.has(fact)) this.enders.set(fact, write);
    for (const fact of inForce) this.enders.delete(fact);
    this.inForce = inForce;
  }

  /** The write that has said the same again, or else the one that has ended the fact. */
  private successorOf(write: Write, fact: Fact): Write | undefined {
    const claimants = this.claimants.get(fact) ?? [];
    return claimants[claimants.indexOf(write) + 1] ?? this.enders.get(fact);
  }

  private fateOf(write: Write, inForce: ReadonlySet<Fact>, hasEndedFacts: boolean): Fate {
    const facts = this.claims.get(write) ?? [];
    const holds = facts.some((fact) => inForce.has(fact) && !this.successorOf(write, fact));
    // While some of a line's rules hold, one that has gone was only copied, to take in the next line.
    const lost = holds ? facts.filter((fact) => typeof fact === 'string') : facts;
    const overriddenBy = [...new Set(lost.flatMap((fact) => this.successorOf(write, fact) ?? []))];
    if (overriddenBy.length > 0) return { state: holds ? 'partly-overridden' : 'overridden', overriddenBy };
    // A line such as `RemoveHandler` leaves nothing but a gap.
    return { state: holds || hasEndedFacts ? 'in-force' : 'no-effect', overriddenBy };
  }
}

/** Merges as a request does. `visit` gets each section, and what the merge would give with other settings there. */
export function mergeRounds(
  rounds: readonly Round[],
  visit?: (section: Section, merge: (own: Settings) => Settings) => void,
): Settings {
  let earlier: Settings | undefined;
  for (const round of rounds) {
    let among: Settings | undefined;
    for (const section of round) {
      visit?.(section, (own) => over(earlier, over(among, own)));
      among = over(among, section.settings);
    }
    earlier = over(earlier, among ?? Settings.EMPTY);
  }
  return earlier ?? Settings.EMPTY;
}

export function fatesOf(key: SettingsKey<object>, rounds: readonly Round[]): Map<Write, Fate> {
  const writes = rounds.flat().flatMap(({ history }) => history?.get(key) ?? []);
  const ledger = new Ledger(key, new Set(writes.flatMap(({ fields }) => [...fields])));
  return ledger.close(mergeRounds(rounds, (section, merge) => ledger.enter(section, merge)));
}
