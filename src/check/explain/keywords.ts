/** `Options` and `IndexOptions`, from their merged state back to keywords. */
import { Option } from '../../config/options.ts';
import type { Settings } from '../../config/settings.ts';
import { structure } from '../../config/structure.ts';
import { IndexFlag, OWNER_FLAG, type Width } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

const namesOf = (table: Readonly<Record<string, number>>, bits: number): string[] =>
  Object.entries(table).flatMap(([name, bit]) => (bits & bit ? name : []));

export function optionKeywords(settings: Settings): string[] {
  const { enabled } = settings.of(structure).options;
  const includes = enabled & Option.IncludesWithExec ? 'Includes' : 'IncludesNOEXEC';
  return namesOf(Option, enabled & ~Option.IncludesWithExec).map((name) => (name === 'Includes' ? includes : name));
}

const spellWidth = (width: Width | undefined): string | number | undefined => (width?.fits ? '*' : width?.columns);

export function indexKeywords(settings: Settings): Bytes[] {
  const own = settings.own(indexSettings);
  const values = {
    NameWidth: spellWidth(own.nameWidth),
    DescriptionWidth: spellWidth(own.descriptionWidth),
    IconWidth: own.iconWidth,
    IconHeight: own.iconHeight,
    Type: own.contentType,
    Charset: own.charset,
  };
  return [
    ...namesOf({ ...IndexFlag, ShowOwner: OWNER_FLAG }, own.flags?.enabled ?? 0),
    ...Object.entries(values).flatMap(([name, value]) => (value ? `${name}=${value}` : [])),
    ...(own.oldDateFormat ? ['UseOldDateFormat'] : []),
  ];
}
