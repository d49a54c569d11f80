/** Compiled templates, each checked against its files on every use. */
import type { Environment } from '../../config/environment.ts';
import { DiskError } from '../../disk/disk.ts';
import { FileCache } from '../../disk/file-cache.ts';
import type { Template } from '../../render/template/template.ts';
import { BoundedCache } from '../../text/bounded-cache.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compileTemplate, type ReadText } from './compile.ts';
import { TemplateError } from './problem.ts';
import { shippedFiles } from './shipped.ts';

/** With all that it includes. */
const MAX_TEMPLATE_BYTES = 1024 * 1024;
const CACHE_BYTES = 64 * 1024 * 1024;
/** What a compiled template weighs, roughly, against its text. */
const BYTES_PER_TEXT_BYTE = 30;
const BYTES_PER_TEMPLATE = 4096;

interface Compiled {
  readonly texts: ReadonlyMap<Bytes, Bytes | undefined>;
  readonly result: Template | TemplateError;
}

function attempt<T>(action: () => T): T | TemplateError {
  try {
    return action();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

export const unreadable = (path: Bytes, reason: string): TemplateError =>
  new TemplateError(`the template ${path} cannot be read: ${reason}`);

class TemplateStore {
  readonly texts = new FileCache<Bytes>(CACHE_BYTES, MAX_TEMPLATE_BYTES);
  /** What was last read of the operator's files, for when a server that has given up root may not read them. */
  readonly lastRead = new Map<Bytes, Bytes>();
  private readonly compiled = new BoundedCache<Bytes, Compiled>(CACHE_BYTES);

  /** `key` tells apart the templates for which `read` could give different texts. */
  load(key: Bytes, path: Bytes, maxBytes: number, read: ReadText): Template | TemplateError {
    const known = this.compiled.get(key);
    if (known && [...known.texts].every(([file, text]) => attempt(() => read(file)) === text)) return known.result;

    const texts = new Map<Bytes, Bytes | undefined>();
    let bytes = 0;
    const record: ReadText = (file) => {
      // If the read fails this stays, and matches no later read, so the next use tries again.
      texts.set(file, undefined);
      const text = read(file);
      texts.set(file, text);
      bytes += text.length;
      return text;
    };
    const result = attempt(() => compileTemplate(path, record, maxBytes));
    this.compiled.set(key, { texts, result }, BYTES_PER_TEMPLATE + bytes * BYTES_PER_TEXT_BYTE);
    return result;
  }
}

const createStore = (): TemplateStore => new TemplateStore();

export const storeOf = (environment: Environment): TemplateStore => environment.shared(createStore);

/** A shipped template, or one that the operator names by its absolute path. */
export function loadFromDisk(environment: Environment, path: Bytes): Template | TemplateError {
  const store = storeOf(environment);
  return store.load(`disk:${path}`, path, MAX_TEMPLATE_BYTES, (file) => {
    const text = shippedFiles().get(file) ?? store.texts.read(environment.disk, file, (whole) => whole);
    if (text instanceof DiskError) {
      const kept = text.code === 'EACCES' ? store.lastRead.get(file) : undefined;
      if (kept === undefined) throw unreadable(file, text.reason);
      return kept;
    }
    store.lastRead.set(file, text);
    return text;
  });
}
