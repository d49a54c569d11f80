/** How well one variant suits the client, in each of the four dimensions. */
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { plainCoding, type Preference, type Preferences } from './preferences.ts';
import type { NegotiationSettings } from './settings.ts';
import { SCRIPT_TYPE, type Variant } from './variant.ts';

export interface Criteria extends Preferences {
  readonly settings: NegotiationSettings;
  /** Whether to take the headers at their word, without the allowances that are made for browsers. */
  readonly isLiteral: boolean;
  /** The quality of a file that has a handler and no type. */
  readonly scriptQuality: number;
  /** Whether any of the variants has a language. */
  readonly hasLanguages: boolean;
}

export interface Score {
  readonly quality: number;
  /** Set if the quality comes from a wildcard or a missing header. */
  readonly isGuess?: boolean;
}

export interface Rating {
  readonly variant: Variant;
  readonly type: Score & { readonly matchedLevel?: number };
  /** `priority` is the place in `LanguagePriority`. */
  readonly language: Score & { readonly priority?: number };
  readonly charset: Score;
  readonly encoding: Score;
}

export const DEFAULT_CHARSET = 'iso-8859-1';
/** Acceptable, but only when nothing else is. */
const LAST_RESORT = 0.0001;
/** Of `en`, to a client that asks for `en-GB`. */
const PARENT_LANGUAGE = 0.001;
const ANY_TYPE: Preference = { name: '*/*', quality: 1, level: 0, charset: '' };

const named = (list: readonly Preference[], name: Bytes): Preference | undefined =>
  list.find((one) => one.name === name);

function rateType(
  { type, level }: Variant,
  { types = [ANY_TYPE], isLiteral, scriptQuality }: Criteria,
): Rating['type'] {
  const exact = types.find((one) => one.name === type && one.level >= level);
  if (exact) return { quality: exact.quality, matchedLevel: level };
  if (type === SCRIPT_TYPE) return { quality: scriptQuality };
  const family = types.find(({ name }) => /^[^*].*\*$/.test(name) && type.startsWith(name.slice(0, -2)));
  const wildcard = family ?? types.find(({ name }) => name.startsWith('*'));
  if (!wildcard) return { quality: 0 };
  // A browser that gives no qualities still prefers the types that it names to its wildcards.
  const isDemoted = !isLiteral && types.every(({ quality }) => quality === 1);
  return { quality: isDemoted ? (family ? 0.02 : 0.01) : wildcard.quality, isGuess: true };
}

const covers = (range: Bytes, language: Bytes): boolean => language === range || language.startsWith(`${range}-`);

function closestRange(ranges: readonly Preference[], language: Bytes): Preference | undefined {
  return ranges.filter(({ name }) => covers(name, language)).sort((a, b) => b.name.length - a.name.length)[0];
}

function matchLanguages(languages: readonly Bytes[], ranges: readonly Preference[], isLiteral: boolean): Score {
  const matches = languages.map((language) => closestRange(ranges, language));
  const best = Math.max(...matches.map((match) => match?.quality ?? -1));
  const wildcard = matches.includes(undefined) ? named(ranges, '*') : undefined;
  if (wildcard && wildcard.quality > best) return { quality: wildcard.quality, isGuess: true };
  if (best >= 0) return { quality: best };
  const parents = isLiteral ? [] : ranges.flatMap(({ name }) => /^[^-]*(?=-)/.exec(name) ?? []);
  return { quality: parents.some((parent) => languages.some((one) => one.startsWith(parent))) ? PARENT_LANGUAGE : 0 };
}

function rateLanguage({ languages }: Variant, criteria: Criteria): Rating['language'] {
  const { languages: ranges, isLiteral, hasLanguages, settings } = criteria;
  if (languages.length === 0) return { quality: hasLanguages && !isLiteral ? LAST_RESORT : 1 };
  const score = ranges ? matchLanguages(languages, ranges, isLiteral) : { quality: 1, isGuess: true };
  const priority = settings.languagePriority.findIndex((range) =>
    languages.some((one) => covers(range, lowerCase(one))),
  );
  const isUsed = priority !== -1 && settings.priorityUses.includes(score.quality > 0 ? 'prefer' : 'fallback');
  if (!isUsed) return score;
  return score.quality > 0 ? { ...score, priority } : { quality: LAST_RESORT, isGuess: true, priority };
}

function rateCharset({ type, charset: own }: Variant, { charsets, isLiteral }: Criteria): Score {
  if (!charsets) return { quality: 1, isGuess: own !== '' };
  if (own === '' && (isLiteral || !type.startsWith('text/'))) return { quality: 1 };
  const charset = own || DEFAULT_CHARSET;
  const exact = named(charsets, charset);
  const match = exact ?? charsets.findLast(({ name }) => name === '*');
  if (match) return { quality: match.quality, isGuess: !exact };
  return { quality: charset === DEFAULT_CHARSET ? 1 : 0 };
}

function rateEncoding({ encoding = '' }: Variant, { encodings }: Criteria): Score {
  const isPlain = /^(|7bit|8bit|binary)$/.test(encoding);
  if (!encodings) return { quality: isPlain ? 1 : 0.5 };
  const coding = isPlain ? 'identity' : plainCoding(encoding);
  const match =
    encodings.find(({ name }) => plainCoding(name) === coding) ?? encodings.findLast(({ name }) => name === '*');
  return { quality: match?.quality ?? (isPlain ? LAST_RESORT : 0) };
}

export const rate = (variant: Variant, criteria: Criteria): Rating => ({
  variant,
  type: rateType(variant, criteria),
  language: rateLanguage(variant, criteria),
  charset: rateCharset(variant, criteria),
  encoding: rateEncoding(variant, criteria),
});
