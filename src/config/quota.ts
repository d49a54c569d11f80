import type { Bytes } from '../text/bytes.ts';
import type { Diagnostics, Place } from './diagnostic.ts';

/** Ends the whole reading, where to go on would only repeat the fault, perhaps without end. */
export class ReadingStopped extends Error {
  constructor(
    message: Bytes,
    readonly place: Place | undefined,
    readonly code = 'limit-exceeded',
  ) {
    super(message);
  }
}

type Amounts = Record<'files' | 'lines' | 'words' | 'bytes', number>;

const MIB = 1024 * 1024;
const MAX_CONFIG: Amounts = { files: 50_000, lines: 1_000_000, words: 4_000_000, bytes: 64 * MIB };
const MAX_HTACCESS: Amounts = { files: 1, lines: 50_000, words: 250_000, bytes: 5 * MIB };
const MAX_HTACCESS_SECONDS = 5;

function countMatches(pattern: RegExp, text: Bytes): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

/** How much text one configuration or `.htaccess` may come to, with all that includes, macros and variables add. */
export class Quota {
  private readonly limits: Amounts;
  private readonly spent: Amounts = { files: 0, lines: 0, words: 0, bytes: 0 };

  constructor(private readonly isHtaccess: boolean) {
    this.limits = isHtaccess ? MAX_HTACCESS : MAX_CONFIG;
  }

  spend(unit: keyof Amounts, amount: number, place: Place | undefined): void {
    if ((this.spent[unit] += amount) <= this.limits[unit]) return;
    const subject = this.isHtaccess ? 'the file' : 'the configuration';
    throw new ReadingStopped(`${subject} comes to more than ${this.limits[unit]} ${unit}`, place);
  }

  /** Before it is parsed, since its tree takes a hundred times the memory. */
  spendText(text: Bytes, place: Place | undefined): void {
    this.spend('bytes', text.length, place);
    this.spend('lines', countMatches(/\n/g, text), place);
    this.spend('words', countMatches(/[^ \t-\r]+/g, text), place);
  }
}

/** Some lines cost far more than their size. This counts the processor's time, which a busy machine does not stretch. */
export function withinTime(diagnostics: Diagnostics): (line: { readonly place: Place }) => boolean {
  const start = process.cpuUsage();
  let isOver = false;
  return ({ place }) => {
    if (isOver) return false;
    isOver = process.cpuUsage(start).user > MAX_HTACCESS_SECONDS * 1e6;
    if (isOver)
      diagnostics.error(place, 'limit-exceeded', `the file takes more than ${MAX_HTACCESS_SECONDS} s to apply`);
    return !isOver;
  };
}
