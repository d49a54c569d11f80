import type { Bytes } from '../../text/bytes.ts';
import { splitSign } from '../../text/sign.ts';
import { type Layer, setting } from './layer.ts';

const ALL = ['Indexes', 'Includes', 'FollowSymLinks', 'ExecCGI'];

const isSigned = (text: Bytes): boolean => splitSign(text).sign !== '';

/** Apache 2.4 takes `All` and `None` only as the first word, and without a sign. */
function spellOut(text: Bytes): Bytes[] {
  const { sign, name } = splitSign(text);
  if (/^all$/i.test(name)) return ALL.map((option) => sign + option);
  return /^none$/i.test(name) ? [] : [text];
}

/** The lines of Apache 2.4 that mean the same. The first word without a sign starts afresh, wherever it stands. */
function unmix(words: readonly Bytes[]): Bytes[][] {
  const first = words.findIndex((text) => !isSigned(text));
  if (first === -1) return [words.flatMap(spellOut)];
  const plain = words.filter((text) => !isSigned(text)).flatMap(spellOut);
  return [
    words.slice(0, first).flatMap(spellOut),
    plain.length > 0 ? plain : ['None'],
    words.slice(first).filter(isSigned).flatMap(spellOut),
  ];
}

/** `Options Indexes +ExecCGI`, which Apache 2.4 refuses. */
export const mixedOptions: Layer = {
  changes: {
    Options: setting((base) => ({
      ...base,
      apply: ([words], context) => {
        for (const line of unmix(words as Bytes[])) base.apply([line], context);
      },
    })),
  },
};
