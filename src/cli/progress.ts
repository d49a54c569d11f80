import { type Bytes, toUnicode } from '../text/bytes.ts';
import { escapeControls } from '../text/escape.ts';
import { isInteractive } from './report.ts';

const INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';
/** With wrapping off, the terminal cuts a long path and the line can still be cleared. */
const unwrapped = (text: string): string => `\x1b[?7l${text}\x1b[?7h`;

/** Runs `work`, which reports the folders that it visits. On a terminal, one line shows them until it ends. */
export async function withProgress<T>(
  work: (onProgress: (folders: number, path: Bytes) => void) => Promise<T>,
): Promise<T> {
  const start = Date.now();
  let shownAt = start;
  try {
    return await work((folders, path) => {
      if (Date.now() - shownAt < INTERVAL_MS || !isInteractive()) return;
      shownAt = Date.now();
      process.stderr.write(CLEAR_LINE + unwrapped(`${folders} folders checked: ${toUnicode(escapeControls(path))}`));
    });
  } finally {
    if (shownAt !== start) process.stderr.write(CLEAR_LINE);
  }
}
