/** A running program: its three streams, its time limit and its end. */
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Request } from '../../request/request.ts';
import { type Bytes, fromBuffer } from '../../text/bytes.ts';
import { BodyError } from '../core/request-body.ts';
import { type Command, launch, ScriptError } from './launch.ts';
import { cgiModuleOf, timeoutOf } from './settings.ts';

/** Between SIGTERM and SIGKILL, as in Apache. */
const GRACE_MS = 3000;
const MAX_LOGGED_LINE = 8192;
/** How much of each stream is kept for the `ScriptLog`. */
const MAX_KEPT_BYTES = 64 * 1024;

function onLines(stream: Readable, use: (line: Bytes) => void): void {
  let unfinished = '';
  stream.on('data', (chunk: Buffer) => {
    const lines = (unfinished + fromBuffer(chunk)).split(/\r?\n/);
    unfinished = (lines.at(-1) ?? '').length > MAX_LOGGED_LINE ? '' : (lines.pop() ?? '');
    lines.forEach(use);
  });
  stream.on('close', () => {
    if (unfinished !== '') use(unfinished);
  });
}

const ignore = (): undefined => undefined;

export class Program {
  /** The start of what has passed through each stream. */
  readonly transcript = { stdin: '', stdout: '', stderr: '' };
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private unread: Buffer | undefined;
  /** Runs only while output is awaited, so a slow client is not held against the program. */
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;
  private awaitsInput = true;

  private constructor(
    private readonly request: Request,
    private readonly child: ChildProcessWithoutNullStreams,
  ) {
    this.chunks = child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    // A program may well exit without reading its input; a fault in its output shows in `read`.
    for (const emitter of [child, child.stdin, child.stdout, child.stderr]) emitter.on('error', ignore);
    child.stderr.on('data', (chunk: Buffer) => this.keep('stderr', chunk));
    onLines(child.stderr, (line) =>
      request.log('error', cgiModuleOf(request) ?? 'cgi', `stderr from ${request.filename}: ${line}`),
    );
    request.exchange.defer(() => this.end());
  }

  /** Read from it at once: Node discards the output of a process that exits unread. Throws a `ScriptError`. */
  static async start(request: Request, command: Command, input?: AsyncIterable<Buffer>): Promise<Program> {
    const program = new Program(request, await launch(request, command));
    // The program must not take a body that broke off for a whole one.
    program.feed(input).catch((error: unknown) => program.end(error as BodyError));
    return program;
  }

  /** The next piece of output; undefined at its end. Throws a `ScriptError` or a `BodyError`. */
  async read(): Promise<Buffer | undefined> {
    const { unread } = this;
    this.unread = undefined;
    if (unread?.length) return unread;
    const limit = timeoutOf(this.request);
    this.timer = setTimeout(() => {
      // A program that waits for a slow client is not to blame, and the body has a time limit of its own.
      if (this.awaitsInput) this.timer?.refresh();
      else this.end(new ScriptError(`it was silent for ${limit / 1000} s (Timeout)`, 504));
    }, limit);
    try {
      const { value } = await this.chunks.next();
      if (value) this.keep('stdout', value);
      return value;
    } catch (error) {
      if (error instanceof ScriptError || error instanceof BodyError) throw error;
      throw new ScriptError('it was ended before its output was complete');
    } finally {
      clearTimeout(this.timer);
      this.timer = undefined;
    }
  }

  putBack(chunk: Buffer): void {
    this.unread = chunk;
  }

  async *output(): AsyncIterable<Buffer> {
    for (let chunk = await this.read(); chunk; chunk = await this.read()) yield chunk;
  }

  /** Lets a program whose output is not wanted finish its work, within one time limit in all. */
  async drain(): Promise<void> {
    const deadline = setTimeout(() => this.end(), timeoutOf(this.request));
    while (await this.read().catch(ignore));
    await finished(this.child.stderr).catch(ignore);
    clearTimeout(deadline);
  }

  /** Ends the process, but as in Apache not those that it has started. */
  end(reason?: ScriptError | BodyError): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const { child } = this;
    child.kill('SIGTERM');
    child.stdin.destroy();
    child.stdout.destroy(reason);
    setTimeout(() => {
      child.kill('SIGKILL');
      child.stderr.destroy();
    }, GRACE_MS).unref();
  }

  /** Reads `input` to its end even if the program does not: to stop would close the client's connection. */
  private async feed(input: AsyncIterable<Buffer> | Iterable<Buffer> = []): Promise<void> {
    const { stdin } = this.child;
    for await (const chunk of input) {
      this.keep('stdin', chunk);
      if (!stdin.writable) continue;
      this.awaitsInput = false;
      await new Promise((written) => stdin.write(chunk, written));
      this.awaitsInput = true;
      this.timer?.refresh();
    }
    this.awaitsInput = false;
    stdin.end();
  }

  private keep(stream: keyof Program['transcript'], chunk: Buffer): void {
    this.transcript[stream] += fromBuffer(chunk.subarray(0, MAX_KEPT_BYTES - this.transcript[stream].length));
  }
}
