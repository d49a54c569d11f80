import type { Bytes } from '../text/bytes.ts';
import type { Position, Span } from './tree.ts';

/**
 * A text with its continued lines joined, and the way back to positions in the original. Apache joins lines before
 * it looks at them, so a backslash continues a comment, a tag or half a word too.
 */
export class SplicedText {
  readonly text: Bytes;
  /** For each line of the original, its offset in `text`. */
  private readonly lineStarts = [0];

  constructor(original: Bytes) {
    let removed = 0;
    for (let end = original.indexOf('\n'); end !== -1; end = original.indexOf('\n', end + 1)) {
      const backslashAt = original[end - 1] === '\r' ? end - 2 : end - 1;
      if (original[backslashAt] === '\\') removed += end + 1 - backslashAt;
      this.lineStarts.push(end + 1 - removed);
    }
    this.text = removed === 0 ? original : original.replace(/\\\r?\n/g, '');
  }

  span(start: number, end: number): Span {
    return { start: this.position(start), end: this.position(end) };
  }

  private position(offset: number): Position {
    let low = 0;
    let high = this.lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1 };
  }
}
