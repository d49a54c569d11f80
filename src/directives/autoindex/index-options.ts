import { any, findChoice, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { IndexFlag, type Width } from '../../listing/model.ts';
import {
  DEFAULT_COLUMNS,
  type FlagState,
  type IndexSettings,
  indexSettings,
  NO_FLAGS,
  NONE,
} from '../../listing/settings.ts';
import { type Bytes, equalsIgnoringCase, leadingInteger, splitOnce } from '../../text/bytes.ts';
import { splitSign } from '../../text/sign.ts';

type Fields = Partial<IndexSettings>;

interface Keyword {
  readonly text: Bytes;
  readonly isRemoved: boolean;
  /** What follows `=`. */
  readonly value: Bytes | undefined;
}

function iconSize({ isRemoved, value }: Keyword, standard: number): number {
  return value === undefined ? (isRemoved ? 0 : standard) : leadingInteger(value);
}

function width({ text, isRemoved, value }: Keyword, current: Width | undefined, least: number): Width {
  if (isRemoved) return { columns: DEFAULT_COLUMNS, fits: false };
  if (value === undefined) throw badWord(text, `complete: it needs =number or =*`);
  if (value.startsWith('*')) return { columns: current?.columns ?? DEFAULT_COLUMNS, fits: true };
  if (leadingInteger(value) < least) throw badWord(text, `wide enough: the least is ${least}`);
  return { columns: leadingInteger(value), fits: false };
}

function required({ text, value }: Keyword): Bytes {
  if (value === undefined) throw badWord(text, 'complete: it needs =value');
  return value;
}

const VALUE_KEYWORDS: Readonly<Record<string, (keyword: Keyword, current: Fields) => Fields>> = {
  IconWidth: (keyword) => ({ iconWidth: iconSize(keyword, 20) }),
  IconHeight: (keyword) => ({ iconHeight: iconSize(keyword, 22) }),
  NameWidth: (keyword, current) => ({ nameWidth: width(keyword, current.nameWidth, 5) }),
  DescriptionWidth: (keyword, current) => ({ descriptionWidth: width(keyword, current.descriptionWidth, 12) }),
  // Even with a minus sign this turns it on, and nothing turns it off again.
  UseOldDateFormat: () => ({ oldDateFormat: true }),
  Type: (keyword) => ({ contentType: required(keyword) }),
  Charset: (keyword) => ({ charset: required(keyword) }),
};

export const INDEX_KEYWORDS = [...Object.keys(IndexFlag), ...Object.keys(VALUE_KEYWORDS), 'None'];

/** Any keyword without a sign, even `NameWidth=9`, forgets the signed ones before it. */
export function applySign({ enabled, added, removed }: FlagState, sign: string, bit: number): FlagState {
  if (sign === '+') return { enabled, added: added | bit, removed: removed & ~bit };
  if (sign === '-') return { enabled, added: added & ~bit, removed: removed | bit };
  return { ...NO_FLAGS, enabled: enabled | bit };
}

function applyKeyword(current: Fields, text: Bytes): Fields {
  const { flags = NO_FLAGS } = current;
  if (equalsIgnoringCase(text, 'None')) return { ...current, flags: { ...NO_FLAGS, enabled: NONE } };
  const { sign, name: unsigned } = splitSign(text);
  const bit = findChoice(IndexFlag, unsigned);
  if (bit !== undefined) return { ...current, flags: applySign(flags, sign, bit) };

  const [name, value] = splitOnce(unsigned, '=');
  const read = findChoice(VALUE_KEYWORDS, name);
  if (!read) throw new DirectiveError(`"${text}" is not a keyword of IndexOptions`, { word: text });
  const isRemoved = sign === '-';
  if (isRemoved && value !== undefined && /(width|height)$/i.test(name))
    throw badWord(text, `allowed: write -${name} without a value`);
  return { ...current, ...read({ text, isRemoved, value }, current), flags: applySign(flags, sign, 0) };
}

export const IndexOptions = indexSettings.directive({
  args: [any(word('[+|-]keyword'))],
  override: 'Indexes',
  help: `The form of listings: ${INDEX_KEYWORDS.join(', ')}.`,
  apply: ([words], current) => {
    const fields = words.reduce(applyKeyword, current);
    const { enabled } = fields.flags ?? NO_FLAGS;
    if (enabled & NONE && enabled !== NONE) throw new DirectiveError('None cannot be combined with other keywords');
    return fields;
  },
});
