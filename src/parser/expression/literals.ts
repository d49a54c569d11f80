/** The values of single tokens. */
import type { Bytes } from '../../text/bytes.ts';
import { ExpressionSyntaxError, type MatchNode, type WordNode } from './tree.ts';

const CONTROLS: Readonly<Record<string, Bytes>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/** `image` is a backslash and what it escapes. */
export function readEscape(image: Bytes): Bytes {
  const escaped = image.slice(1);
  if (!/^\d/.test(escaped)) return CONTROLS[escaped] ?? escaped;
  if (!/^[0-3]?[0-7]{1,2}$/.test(escaped)) throw new ExpressionSyntaxError(`"${image}" is not a byte in octal`);
  return String.fromCharCode(parseInt(escaped, 8));
}

export function readPattern(image: Bytes): Pick<MatchNode, 'pattern' | 'ignoreCase'> {
  const ignoreCase = image.endsWith('i');
  return { pattern: image.slice(image.startsWith('m') ? 2 : 1, ignoreCase ? -2 : -1), ignoreCase };
}

/** The parts of one string. Adjacent text becomes one node, which as in C ends at a zero byte. */
export function stringOf(parts: readonly WordNode[]): WordNode {
  const merged: WordNode[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (part.kind !== 'text' || last?.kind !== 'text') merged.push(part);
    else merged[merged.length - 1] = { kind: 'text', text: last.text + part.text };
  }
  return joinOf(
    merged.map((part) => (part.kind === 'text' ? { ...part, text: part.text.replace(/\0.*/s, '') } : part)),
  );
}

export const joinOf = (parts: readonly WordNode[]): WordNode =>
  parts.length > 1 ? { kind: 'join', parts } : (parts[0] ?? { kind: 'text', text: '' });
