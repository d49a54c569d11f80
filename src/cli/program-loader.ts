/** Starts the bundled program quickly: from code that the build has compiled, and without Node's unused modules. */
// eslint-disable-next-line no-restricted-imports -- Disk is part of the program that this loads
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const USUAL_FILE_BYTES = 4 * 1024 * 1024;

export interface Program {
  readonly isPrecompiled: boolean;
  run(): void;
  /** What belongs in the `cacheFile`: all that V8 has compiled so far, and then the source's first line. */
  createCache(): Buffer;
}

/** V8 checks only its own version, which different releases of Node share with different patches. */
export const cacheFile = (folder: string, name: string): string =>
  join(folder, `${name}-${process.version}-${process.platform}-${process.arch}.cache`);

/** Reads all of a file into `room` if it fits. Memory that is used for the first time costs as much as reading does. */
function readInto(room: Buffer, file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    for (let length = 0; length < room.length;) {
      const count = readSync(descriptor, room, length, room.length - length, length);
      if (count === 0) return room.subarray(0, length);
      length += count;
    }
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** V8 would take the code of any source of the same length, so the cache ends with the `mark` of its own. */
function readCompiledCode(room: Buffer, file: string, mark: Buffer): Buffer | undefined {
  try {
    const cache = readInto(room, file);
    return mark.equals(cache.subarray(-mark.length)) ? cache.subarray(0, -mark.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Stands for a module. The first use loads it and makes it the prototype, so that later uses pass no proxy. */
function onFirstUse(load: () => object): object {
  const get = (_: object, key: PropertyKey, standIn: object): unknown => {
    const module = load();
    Object.setPrototypeOf(standIn, module);
    return Reflect.get(module, key);
  };
  return Object.create(new Proxy({}, { get })) as object;
}

type Require = (name: string) => unknown;

/** Node's own modules are no files, so they can still be loaded once root is given up. */
const lazily =
  (load: Require): Require =>
  (name) =>
    name.startsWith('node:') ? onFirstUse(() => load(name) as object) : load(name);

/** The build writes a program in ASCII, with a checksum in its first line. `load` finds packages from `folder`. */
export function loadProgram(folder: string, name: string, load: Require): Program {
  const filename = join(folder, `${name}.js`);
  const room = Buffer.allocUnsafeSlow(USUAL_FILE_BYTES);
  const source = readInto(room, filename).toString('latin1');
  const mark = Buffer.from(source.slice(0, source.indexOf('\n') + 1));
  const script = new Script(source, { filename, cachedData: readCompiledCode(room, cacheFile(folder, name), mark) });
  return {
    isPrecompiled: script.cachedDataRejected === false,
    run() {
      const main = script.runInThisContext() as (require: Require, filename: string) => void;
      main(lazily(load), filename);
    },
    createCache: () => Buffer.concat([script.createCachedData(), mark]),
  };
}
