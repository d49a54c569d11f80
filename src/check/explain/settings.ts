/** The sections that apply to a request, and what has become of each of their lines. */
import type { Statement } from '../../config/directive.ts';
import { whereOf } from '../../config/scope.ts';
import type { Section } from '../../config/section.ts';
import type { Settings, SettingsKey } from '../../config/settings.ts';
import { rewriteSettings } from '../../directives/rewrite/settings.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { type Fate, fatesOf, mergeRounds, type Round } from './ledger.ts';
import { bareLine, type Line, lineOfStatement, type Setting, spell } from './report.ts';

/** A request as it was at some moment. */
export type Configured = Pick<Request, 'site' | 'server' | 'sections'>;

const serverRounds = ({ site, server }: Configured): Round[] =>
  [...new Set([site.config.mainServer, server])].map(({ section }) => [section]);

function kindOf({ origin }: Section): string {
  if (typeof origin === 'string') return 'directory';
  return /directory|files|location/.exec(lowerCase(origin.name))?.[0] ?? 'if';
}

const holds = ({ directives }: Section, { origin }: Section): boolean =>
  directives.some(({ statement }) => statement === origin);

/** Each kind of section is a round of its own, and so is each level of `<If>`. */
function roundsOf(request: Configured): Round[] {
  const rounds: Section[][] = [];
  for (const section of request.sections) {
    const round = rounds.at(-1);
    const kind = kindOf(section);
    const joins = round?.every((other) => kindOf(other) === kind && !(kind === 'if' && holds(other, section)));
    if (joins) round?.push(section);
    else rounds.push([section]);
  }
  return [...serverRounds(request), ...rounds];
}

/** As configured: the request's own have been changed, to log everything. */
export const mergedSettingsOf = (request: Configured): Settings => mergeRounds(roundsOf(request));

export function sectionsOf(request: Configured): Line[] {
  return roundsOf(request)
    .flat()
    .map(({ origin }, index) =>
      typeof origin === 'string'
        ? { file: origin, line: null, text: index === 0 ? 'main server' : '.htaccess' }
        : lineOfStatement(origin),
    );
}

/** A line that writes to several groups of settings has the best of its fates. */
const STATES: readonly Setting['state'][] = ['no-effect', 'overridden', 'partly-overridden', 'in-force'];

function fatesOfLines(request: Configured, rounds: readonly Round[]): Map<Statement, Fate> {
  const keys = new Set(rounds.flat().flatMap(({ history }) => [...(history?.keys() ?? [])]));
  const fates = [
    ...[...keys].flatMap((key) => [...fatesOf(key as SettingsKey<object>, rounds)]),
    // A server's rewriting rules have run by the time that those of a directory take their place.
    ...fatesOf(rewriteSettings, serverRounds(request)),
  ].sort(([, a], [, b]) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  return new Map(fates.flatMap(([{ statements }, fate]) => statements.map((statement) => [statement, fate] as const)));
}

/** For each line inside a `<Limit>`, a `<RequireAll>` or the like, those tags. */
function enclosuresIn({ directives }: Section): Map<Statement, Bytes[]> {
  const enclosures = new Map<Statement, Bytes[]>();
  for (const { statement } of directives)
    for (const inner of statement.body) enclosures.set(inner, [...(enclosures.get(statement) ?? []), spell(statement)]);
  return enclosures;
}

/** In the order of the merge. Lines that set nothing, because they only tune Apache, are left out. */
export function settingsOf(request: Configured): Setting[] {
  const rounds = roundsOf(request);
  const fates = fatesOfLines(request, rounds);
  const { modules } = request.site.config.environment;
  return rounds.flat().flatMap((section) => {
    const enclosures = enclosuresIn(section);
    const directives = new Map(section.directives.map(({ statement, directive }) => [statement, directive]));
    return [...directives].flatMap(([statement, directive]) => {
      const fate = fates.get(statement);
      if (!fate) return [];
      return {
        ...lineOfStatement(statement),
        directive: modules.find(statement.name)[0]?.name ?? statement.name,
        serverWide: ['global', 'server'].includes(whereOf(directive)),
        within: enclosures.get(statement) ?? [],
        state: fate.state,
        overriddenBy: fate.overriddenBy.flatMap(({ statements }) => statements.slice(0, 1).map(lineOfStatement)),
      };
    });
  });
}

/** The last line of `directive` that has an effect, and passes `test`. */
export function lineInForce(
  settings: readonly Setting[],
  directive: string,
  test: (text: Bytes) => boolean = () => true,
): Line | null {
  const found = settings.findLast(
    (one) => one.directive === directive && ['in-force', 'partly-overridden'].includes(one.state) && test(one.text),
  );
  return bareLine(found);
}
