/** A worker appends to log files itself. A log program runs once, in the primary, which is sent its lines. */
import { StartError } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Complain, LogFile, type LogSink } from './log-sinks.ts';
import type { Notice } from './messages.ts';

export type Tell = (notice: Notice) => Promise<void>;

/** Sends the lines of one turn of the event loop together. */
export class RelayedLog implements LogSink {
  private lines: Bytes = '';

  constructor(
    private readonly program: Bytes,
    private readonly tell: Tell,
  ) {}

  write(line: Bytes): void {
    if (this.lines === '') setImmediate(() => void this.close());
    this.lines += line;
  }

  async close(): Promise<void> {
    const { program, lines } = this;
    this.lines = '';
    if (lines !== '') await this.tell({ kind: 'log', program, lines });
  }
}

/** The primary could open this file. If its folder has gone since, a new worker must serve all the same. */
export function reopenLogFile(path: Bytes, complain: Complain): LogSink {
  try {
    return new LogFile(path, complain);
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    complain(`${error.message}; this worker's lines are lost until a reload`);
    return { write: () => undefined };
  }
}
