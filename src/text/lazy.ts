import { createRequire } from 'node:module';

/**
 * Loads a package when it is first needed, to keep the start quick. Use it only while the configuration loads: once
 * the server has given up root, it may no longer be able to read its own files.
 */
export const loadPackage = (name: string): unknown => createRequire(import.meta.url)(name);

/** Puts off making a value until it is first asked for. */
export function lazy<T extends object | string>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
