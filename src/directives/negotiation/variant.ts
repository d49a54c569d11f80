import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { parsePreferences } from './preferences.ts';

/** What a variant's `Content-Type` says. */
export interface VariantType {
  /** Empty if there is none. */
  readonly type: Bytes;
  readonly charset: Bytes;
  readonly level: number;
  /** How good this variant is in itself, from 0 to 1. */
  readonly sourceQuality: number;
}

/** One form of a resource: a file that MultiViews found, or an entry of a type map. */
export interface Variant extends VariantType {
  /** Relative to the folder that was searched, or that holds the map. */
  readonly name: Bytes;
  readonly languages: readonly Bytes[];
  readonly encoding: Bytes | undefined;
  readonly length: number | undefined;
  /** The content itself, where a type map holds it. */
  readonly body?: Bytes;
  /** The sub-request that found the file. */
  readonly lookup?: Request;
}

/** A variant without a type is never chosen. */
export const UNTYPED: VariantType = { type: '', charset: '', level: 0, sourceQuality: 0 };

/** Stands in for the type of a file that has only a handler. */
export const SCRIPT_TYPE = 'application/x-httpd-cgi';

export function readVariantType(contentType: Bytes): VariantType {
  const [first] = parsePreferences(contentType);
  return first
    ? { type: first.name, charset: first.charset, level: first.level, sourceQuality: first.quality }
    : UNTYPED;
}

export const isNeighbour = ({ name }: Variant): boolean => !name.includes('/');
