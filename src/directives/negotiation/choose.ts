/** The two ways to pick the best of the rated variants. */
import { DEFAULT_CHARSET, type Rating } from './rate.ts';
import type { Variant } from './variant.ts';

export type Algorithm = (ratings: readonly Rating[]) => Variant | undefined;

/** In single precision, as in Apache, where rounding decides which products tie. */
const product = (...factors: number[]): number => factors.reduce((all, one) => Math.fround(all * Math.fround(one)), 1);

const typeQuality = ({ type, variant }: Rating): number => product(type.quality, variant.sourceQuality);

const overallQuality = (rating: Rating): number =>
  product(typeQuality(rating), rating.charset.quality, rating.language.quality, rating.encoding.quality);

const hasOwnCharset = ({ variant }: Rating): boolean => variant.charset !== '' && variant.charset !== DEFAULT_CHARSET;

const priorityOf = ({ language }: Rating): number => language.priority ?? Number.MAX_SAFE_INTEGER;

function compareLevels(a: Rating, b: Rating): number {
  if (a.variant.type !== b.variant.type) return 0;
  return (a.type.matchedLevel ?? 0) - (b.type.matchedLevel ?? 0) || b.variant.level - a.variant.level;
}

/**
 * Above zero if `challenger` wins. This is no ordering: a charset of its own lets a variant win, but does not keep it
 * from losing to a later, smaller one.
 */
const compare = (challenger: Rating, best: Rating): number =>
  typeQuality(challenger) - typeQuality(best) ||
  challenger.language.quality - best.language.quality ||
  priorityOf(best) - priorityOf(challenger) ||
  compareLevels(challenger, best) ||
  challenger.charset.quality - best.charset.quality ||
  Number(hasOwnCharset(challenger) && !hasOwnCharset(best)) ||
  challenger.encoding.quality - best.encoding.quality ||
  (best.variant.length ?? -1) - (challenger.variant.length ?? -1);

function winner(ratings: readonly Rating[], comparison: typeof compare): Rating | undefined {
  const [first, ...others] = ratings.filter((rating) => overallQuality(rating) > 0);
  return first && others.reduce((best, next) => (comparison(next, best) > 0 ? next : best), first);
}

/** Apache's own: one dimension after another. */
export const byElimination: Algorithm = (ratings) => winner(ratings, compare)?.variant;

/** RVSA/1.0 of RFC 2296: the highest product wins, unless it rests on a guess. */
export const byOverallQuality: Algorithm = (ratings) => {
  const best = winner(
    ratings,
    (a, b) => overallQuality(a) - overallQuality(b) || a.encoding.quality - b.encoding.quality,
  );
  return best && ![best.type, best.language, best.charset].some(({ isGuess }) => isGuess) ? best.variant : undefined;
};
