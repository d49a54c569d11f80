/** `IndexOptions` keywords that are lost, against what the lines seem to say. */
import { formatPlace } from '../../../config/diagnostic.ts';
import type { Section } from '../../../config/section.ts';
import { indexSettings, NONE } from '../../../listing/settings.ts';
import type { Bytes } from '../../../text/bytes.ts';
import type { Findings } from '../findings.ts';
import { allowsListings, type FolderCheck, type Survey, type Visit } from '../visit.ts';
import { FANCY, isReset, type Keyword, keywordsInForce, keywordsOf, lastWords } from './keywords.ts';

function warn(findings: Findings, { place, text }: Keyword, message: Bytes): void {
  findings.warn(place, 'index-options-discarded', message, text);
}

/** Within one section, a keyword without a sign undoes those that have one. */
export function checkSigns(section: Section, findings: Findings): void {
  const keywords = keywordsOf(section);
  const { enabled, added, removed } = section.settings.of(indexSettings).flags;
  for (const keyword of lastWords(keywords)) {
    const { sign, bit, text } = keyword;
    const isKept = enabled === 0 ? (added | removed) & bit : (sign === '-' ? ~enabled : enabled) & bit;
    const culprit = keywords.find(isReset) ?? keywords.findLast((other) => other.sign === '');
    if (isKept || sign === '' || !culprit) continue;
    const cause = `"${culprit.text}" in the same section has no sign`;
    warn(findings, keyword, `IndexOptions discards "${text}", because ${cause}: give every keyword a sign, or none`);
  }
}

/** A section that names its own layout, or `None`, means to start afresh. One that names neither seldom does. */
function checkLostLayout({ sections, url }: Visit, findings: Findings): void {
  const keywords = keywordsInForce(sections);
  const reset = keywords.find(isReset);
  if (!reset || keywords.some(({ bit }) => bit & (FANCY | NONE))) return;
  const above = sections.slice(
    0,
    sections.findLastIndex((section) => keywordsOf(section).includes(reset)),
  );
  const layout = lastWords(keywordsInForce(above)).find(({ bit, sign }) => bit & FANCY && sign !== '-');
  if (!layout) return;
  const lost = `${layout.name} from ${formatPlace(layout.place)}`;
  const message = `"${reset.text}" has no sign, so ${url} inherits no IndexOptions, not even ${lost}`;
  warn(findings, reset, `${message}: write +${reset.text} to add to them`);
}

/** Apache merges sections among themselves first, and then takes their signed keywords for the whole list. */
function checkLostInMerge({ sections, settings, url }: Visit, findings: Findings): void {
  const keywords = keywordsInForce(sections);
  const { enabled } = settings.of(indexSettings).flags;
  const lost = lastWords(keywords).filter(({ sign, bit }) => (sign === '-' ? enabled : ~enabled) & bit);
  const unsigned = lost.filter(isReset).map(({ text }) => text);
  const signed = keywords.findLast(({ sign, bit }) => sign === '+' && bit & enabled);
  const wayOut = 'list all the keywords that are wanted there, without signs';
  if (signed && unsigned.length > 0) {
    const cause = `with several sections on the way, "${signed.text}" replaces the server's IndexOptions`;
    warn(findings, signed, `${url} loses ${unsigned.join(' ')}: ${cause}; ${wayOut}`);
  }
  for (const keyword of lost.filter(({ sign }) => sign !== '')) {
    const cause = 'Apache drops it as it merges the sections on the way';
    warn(findings, keyword, `"${keyword.text}" has no effect in ${url}: ${cause}; ${wayOut}`);
  }
}

export const inheritanceCheck = (survey: Survey): FolderCheck => ({
  visit(visit) {
    if (!allowsListings(survey, visit)) return;
    checkLostLayout(visit, survey.findings);
    checkLostInMerge(visit, survey.findings);
  },
});
