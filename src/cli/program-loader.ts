/** Starts the bundled program quickly: from code that the build has compiled, and without Node's unused modules. */
// eslint-disable-next-line no-restricted-imports -- Disk is part of the program that this loads
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

export interface Program {
  readonly isPrecompiled: boolean;
  run(): void;
  /** What belongs in the `cacheFile`: all that V8 has compiled so far, and then the source. */
  createCache(): Buffer;
}

/** V8 checks only its own version, which different releases of Node share with different patches. */
export const cacheFile = (folder: string): string =>
  join(folder, `program-${process.version}-${process.platform}-${process.arch}.cache`);

/** V8 would take the code of any source of the same length, so the cache ends with the source it was made from. */
function readCompiledCode(folder: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(cacheFile(folder));
    return source.equals(cache.subarray(-source.length)) ? cache.subarray(0, -source.length) : undefined;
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

/** Node's own modules are no files, so they can still be loaded once root is given up. */
function lazyRequire(filename: string): (name: string) => unknown {
  const load = createRequire(filename);
  return (name): unknown => (name.startsWith('node:') ? onFirstUse(() => load(name) as object) : load(name));
}

export function loadProgram(folder: string): Program {
  const filename = join(folder, 'program.js');
  const source = readFileSync(filename);
  const script = new Script(source.toString(), { filename, cachedData: readCompiledCode(folder, source) });
  return {
    isPrecompiled: script.cachedDataRejected === false,
    run() {
      const main = script.runInThisContext() as (require: (name: string) => unknown, filename: string) => void;
      main(lazyRequire(filename), filename);
    },
    createCache: () => Buffer.concat([script.createCachedData(), source]),
  };
}
