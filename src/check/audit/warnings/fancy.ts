/** `IndexOptions` keywords that shape columns, where listings have none. */
import type { Settings } from '../../../config/settings.ts';
import { xsltSettings } from '../../../directives/autoindex-xslt/settings.ts';
import { templateSettings } from '../../../directives/index-template/choice.ts';
import { indexSettings } from '../../../listing/settings.ts';
import { type Bytes, lowerCase } from '../../../text/bytes.ts';
import { allowsListings, type FolderCheck, type Survey } from '../visit.ts';
import { FANCY, type Keyword, keywordsInForce, keywordsOf } from './keywords.ts';

const NEED_COLUMNS = new Set(
  [
    ...['AddAltClass', 'DescriptionWidth', 'FoldersFirst', 'IconHeight', 'IconsAreLinks', 'IconWidth', 'NameWidth'],
    ...['ScanHTMLTitles', 'SuppressColumnSorting', 'SuppressDescription', 'SuppressIcon', 'SuppressLastModified'],
    ...['SuppressRules', 'SuppressSize', 'UseOldDateFormat'],
  ].map(lowerCase),
);

const needsColumns = ({ sign, name }: Keyword): boolean => sign !== '-' && NEED_COLUMNS.has(lowerCase(name));

const showsDetails = (settings: Settings): boolean =>
  (settings.of(indexSettings).flags.enabled & FANCY) !== 0 ||
  settings.of(templateSettings).choice !== undefined ||
  settings.of(xsltSettings).responder === 'listing';

/** A keyword that has its effect in any one folder is left alone. */
export function fancyCheck(survey: Survey): FolderCheck {
  const idle = new Map<Keyword, Bytes>();
  const useful = new Set<Keyword>();
  return {
    visit(visit) {
      if (!allowsListings(survey, visit)) return;
      const { sections, settings, url } = visit;
      const keywords = sections.flatMap(keywordsOf);
      if (showsDetails(settings)) {
        for (const keyword of keywords) useful.add(keyword);
      } else if (!keywords.some(({ bit }) => bit & FANCY)) {
        // Where a line names the layout, it is off on purpose, or its loss has a warning of its own.
        for (const keyword of keywordsInForce(sections).filter(needsColumns))
          idle.set(keyword, idle.get(keyword) ?? url);
      }
    },
    finish() {
      for (const [keyword, url] of idle) {
        if (useful.has(keyword)) continue;
        const { text, sign, place } = keyword;
        const message = `"${text}" has no effect on the plain list that ${url} gets: add ${sign}FancyIndexing`;
        survey.findings.warn(place, 'index-options-need-fancy', message, text);
      }
    },
  };
}
