import type { Bytes } from '../text/bytes.ts';
import { nearest } from '../text/nearest.ts';
import type { SectionKind } from './directive.ts';
import type { Scope } from './scope.ts';

const KINDS: ReadonlyMap<Bytes, SectionKind | 'VirtualHost'> = new Map([
  ['<Directory', 'Directory'],
  ['<DirectoryMatch', 'Directory'],
  ['<Files', 'Files'],
  ['<FilesMatch', 'Files'],
  ['<Location', 'Location'],
  ['<LocationMatch', 'Location'],
  ['<If', 'If'],
  ['<ElseIf', 'If'],
  ['<Else', 'If'],
  ['<Limit', 'Limit'],
  ['<LimitExcept', 'Limit'],
  ['<VirtualHost', 'VirtualHost'],
]);

/**
 * The scope that the body of a rejected or misspelt section was meant to have. Undefined for the other sections,
 * whose bodies may be meant for other modules, or not be directives at all.
 */
export function intendedScope(name: Bytes, scope: Scope): Partial<Scope> | undefined {
  const kind = KINDS.get(nearest(name, KINDS.keys()) ?? '');
  if (kind === undefined) return undefined;
  if (kind === 'VirtualHost') return { inVirtualHost: true, sections: [], path: undefined, regex: undefined };
  if (kind === 'Directory' || kind === 'Location') return { sections: [kind], path: '/', regex: undefined };
  return { sections: [...scope.sections, kind], path: scope.path ?? '/' };
}
