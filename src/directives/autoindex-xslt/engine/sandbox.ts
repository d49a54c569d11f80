/**
 * The whole world of libxslt: a bounded memory, a clock and a log. It has no files and no network, so no entity,
 * `document()`, include or `exsl:document` can reach anything. The package's own loader is not used: it fetches URLs,
 * and needs a flag that Node 20 does not have.
 */
import { Memory, Module } from './webassembly.ts';

const PAGE_BYTES = 64 * 1024;
const INITIAL_BYTES = 16 * 1024 * 1024;
const GROWTH_BYTES = 8 * 1024 * 1024;
const MAX_MEGABYTES = 512;
const MAX_BYTES = MAX_MEGABYTES * 1024 * 1024;
const MAX_LOG_BYTES = 600;
/** ENOENT as Emscripten numbers it. */
const NO_SUCH_FILE = -44;

export class Sandbox {
  private readonly memory = new Memory({
    initial: INITIAL_BYTES / PAGE_BYTES,
    maximum: MAX_BYTES / PAGE_BYTES,
    shared: true,
  });
  /** The start of what libxslt has printed. */
  log = '';

  /** Good until the next call into libxslt, which may grow it. */
  get heap(): Buffer {
    return Buffer.from(this.memory.buffer);
  }

  /** Nothing of one client's listing is left for the next. */
  reset(): void {
    this.heap.fill(0);
    this.log = '';
  }

  /** Whatever is not named here, such as threads and bindings for JavaScript, does nothing. */
  importsFor(module: object): object {
    const imports = {
      ...Object.fromEntries(Module.imports(module).map(({ name }) => [name, () => 0])),
      memory: this.memory,
      emscripten_resize_heap: (bytes: number) => this.grow(bytes >>> 0),
      emscripten_date_now: Date.now,
      _gmtime_js: this.writeTime,
      _localtime_js: this.writeTime,
      fd_write: this.print,
      __syscall_openat: () => NO_SUCH_FILE,
      __syscall_stat64: () => NO_SUCH_FILE,
      __syscall_mkdirat: () => NO_SUCH_FILE,
      _abort_js: giveUp,
      exit: giveUp,
    };
    return { env: imports, wasi_snapshot_preview1: imports };
  }

  private grow(bytes: number): number {
    // Told that there is no more, libxslt could go on and leave parts of the page out.
    if (bytes > MAX_BYTES) throw new Error(`it needs more than ${MAX_MEGABYTES} MB of memory`);
    this.memory.grow(Math.ceil((Math.min(bytes + GROWTH_BYTES, MAX_BYTES) - this.heap.length) / PAGE_BYTES));
    return 1;
  }

  /** Fills a `struct tm`, for EXSLT's dates. */
  private readonly writeTime = (seconds: bigint, at: number): number => {
    const date = new Date(Number(seconds) * 1000);
    const clock = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
    const day = [date.getUTCDate(), date.getUTCMonth(), date.getUTCFullYear() - 1900, date.getUTCDay()];
    new Int32Array(this.memory.buffer, at).set([...clock, ...day]);
    return 0;
  };

  private readonly print = (_: number, vectors: number, count: number, writtenAt: number): number => {
    const { heap } = this;
    let written = 0;
    for (let at = vectors; at < vectors + count * 8; at += 8) {
      const [start, length] = [heap.readUInt32LE(at), heap.readUInt32LE(at + 4)];
      this.log += heap.toString('latin1', start, start + Math.min(length, MAX_LOG_BYTES - this.log.length));
      written += length;
    }
    heap.writeUInt32LE(written, writtenAt);
    return 0;
  };
}

function giveUp(): never {
  throw new Error('libxslt gave up');
}
