/** The access rules of Apache 2.2 beside those of 2.4. A client must pass both, and neither overrides the other. */
import { formatPlace } from '../../../config/diagnostic.ts';
import type { Statement } from '../../../config/directive.ts';
import type { Section } from '../../../config/section.ts';
import { escapePath } from '../../../text/escape.ts';
import type { Findings } from '../findings.ts';
import { lastLineOf, linesOf } from '../lines.ts';
import type { FolderCheck, Survey } from '../visit.ts';

const OLD_RULES = ['Order', 'Allow', 'Deny'];
export const ACCESS_RULES = [...OLD_RULES, 'Satisfy', 'Require'];

const WAY_OUT = 'write all the rules with Require';

/** `Require valid-user` beside `Allow` is how 2.2 joined passwords and addresses, and works as it did. */
const isAboutClients = ({ rawArgs }: Statement): boolean => /^(not\s+)?(all|ip|host|local|env)\b/i.test(rawArgs);
const isForAll = ({ rawArgs }: Statement): boolean => /^(from\s+all|all\s+granted)$/i.test(rawArgs);

/** Files that must work on both versions shut a folder in both ways. */
const deniesTwice = (section: Section, rule: Statement): boolean =>
  /^all\s+denied$/i.test(rule.rawArgs) && linesOf([section], 'Allow').length === 0;

export function checkMixedAccess(section: Section, findings: Findings): void {
  const [old] = linesOf([section], ...OLD_RULES);
  const rule = old && linesOf([section], 'Require').find(isAboutClients);
  if (!rule || deniesTwice(section, rule)) return;
  const cause = `${old.name} is mixed with the Require at ${formatPlace(rule.place)}`;
  findings.warn(old.place, 'order-with-require', `${cause}, and neither overrides the other: ${WAY_OUT}`);
}

/** A section that opens a folder to all in one way, while an inherited rule of the other kind keeps it shut. */
export const mixedAccessCheck = ({ probe, findings }: Survey): FolderCheck => ({
  async visit({ server, url, sections }) {
    const old = lastLineOf(sections, 'Deny') ?? lastLineOf(sections, ...OLD_RULES);
    const rule = old && lastLineOf(sections, 'Require');
    if (!rule) return;
    const nearest = sections.filter((section) => lastLineOf([section], ...ACCESS_RULES)).slice(-1);
    const { status, refusedBy } = await probe.ask(server, escapePath(url), 'stranger');
    if (status !== 403 || (refusedBy !== 'access_compat' && refusedBy !== 'authz_core')) return;
    const [opener, blocker] = refusedBy === 'access_compat' ? ['Require', old] : ['Allow', rule];
    const opening = linesOf(nearest, opener).find(isForAll);
    if (!opening || linesOf(nearest, ...ACCESS_RULES).includes(blocker)) return;
    const cause = `it does not override the ${blocker.name} at ${formatPlace(blocker.place)}`;
    findings.warn(
      opening.place,
      'order-with-require',
      `${opening.name} ${opening.rawArgs} leaves ${url} shut, because ${cause}: ${WAY_OUT}`,
    );
  },
});
