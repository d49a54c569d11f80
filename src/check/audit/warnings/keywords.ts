/** The words of `IndexOptions` lines, each with its place. */
import { findChoice } from '../../../config/args.ts';
import type { Place } from '../../../config/diagnostic.ts';
import type { Section } from '../../../config/section.ts';
import { IndexFlag } from '../../../listing/model.ts';
import { NONE } from '../../../listing/settings.ts';
import { type Bytes, splitOnce } from '../../../text/bytes.ts';
import { splitSign } from '../../../text/sign.ts';
import { linesOf, wordsOf } from '../lines.ts';

/** Either gives a listing its columns. */
export const FANCY = IndexFlag.FancyIndexing | IndexFlag.HTMLTable;

export interface Keyword {
  readonly text: Bytes;
  readonly sign: string;
  /** Without the sign and the value. */
  readonly name: Bytes;
  /** 0 for a keyword that sets a value. */
  readonly bit: number;
  readonly place: Place;
}

const BITS = { ...IndexFlag, None: NONE };
const known = new WeakMap<Section, readonly Keyword[]>();

function readKeywords(section: Section): Keyword[] {
  return linesOf([section], 'IndexOptions').flatMap((line) =>
    wordsOf(line).map((text) => {
      const { sign, name } = splitSign(splitOnce(text, '=')[0]);
      return { text, sign, name, bit: findChoice(BITS, name) ?? 0, place: line.place };
    }),
  );
}

export function keywordsOf(section: Section): readonly Keyword[] {
  const keywords = known.get(section) ?? readKeywords(section);
  known.set(section, keywords);
  return keywords;
}

/** Whether it makes its section start afresh, without what that inherits. */
export const isReset = ({ sign, bit }: Keyword): boolean => sign === '' && bit !== 0;

/** The keywords from the last section on that starts afresh. */
export function keywordsInForce(sections: readonly Section[]): Keyword[] {
  const start = sections.findLastIndex((section) => keywordsOf(section).some(isReset));
  return sections.slice(Math.max(start, 0)).flatMap(keywordsOf);
}

/** For each flag, the keyword that speaks of it last. */
export const lastWords = (keywords: readonly Keyword[]): Keyword[] => [
  ...new Map(keywords.filter(({ bit }) => bit !== 0 && bit !== NONE).map((one) => [one.bit, one])).values(),
];
