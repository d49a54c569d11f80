import { createRequire } from 'node:module';
import { DiskError } from '../../../disk/disk.ts';
import { localDisk } from '../../../disk/local-disk.ts';
import { readWholeFile } from '../../../disk/text-file.ts';
import { fromUnicode, toBuffer } from '../../../text/bytes.ts';
import { Module } from './webassembly.ts';

let binary: Buffer | undefined;
let compiled: object | undefined;

/** Called for the first line that speaks of XSLT: once the server has given up root, the file may be out of reach. */
export function preloadLibxslt(): void {
  try {
    readBinary();
  } catch {
    // Listings that are sent as XML do without it, and one that is rendered reports it.
  }
}

function readBinary(): Buffer {
  if (binary) return binary;
  const path = createRequire(import.meta.url).resolve('libxslt-wasm/output/libxslt.wasm');
  const bytes = readWholeFile(localDisk, fromUnicode(path));
  if (bytes instanceof DiskError) throw new Error(`cannot read ${path}: ${bytes.reason}`);
  return (binary = toBuffer(bytes));
}

export const compiledLibxslt = (): object => (compiled ??= new Module(readBinary()));
