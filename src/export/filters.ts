import type { FileInfo } from '../disk/disk.ts';
import type { Bytes } from '../text/bytes.ts';
import { compileShellPattern } from '../text/shell-pattern.ts';
import type { Filters } from './options.ts';

export type Filter = (name: Bytes, info: FileInfo) => boolean;

/** Only `exclude` applies to folders, because the files that are wanted may be inside any other. */
export function compileFilters(filters: Filters): Filter {
  const { minSize = 0, maxSize = Infinity, since = -Infinity, before = Infinity } = filters;
  const included = filters.include?.map(compileShellPattern);
  const excluded = filters.exclude?.map(compileShellPattern);
  return (name, { kind, size, modified }) => {
    if (excluded?.some((matches) => matches(name))) return false;
    if (kind === 'directory') return true;
    const fits = size >= minSize && size <= maxSize && modified >= since * 1000 && modified < before * 1000;
    return fits && (included?.some((matches) => matches(name)) ?? true);
  };
}
