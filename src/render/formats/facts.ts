/** An entry as the formats for programs show it. */
import { type Entry, hasFlag, type Listing, type View } from '../../listing/model.ts';
import { type Bytes, fromUnicode, splitOnce, toUnicode, trim } from '../../text/bytes.ts';
import { escapeRelativePath } from '../../text/escape.ts';
import { withoutSlash } from '../../text/path.ts';
import type { Layout } from '../layout.ts';
import { htmlToText } from './html-to-text.ts';

/** All text is valid UTF-8. */
export interface Facts {
  /** Without a folder's slash. */
  readonly name: Bytes;
  readonly type: 'file' | 'directory';
  /** In milliseconds since 1970. */
  readonly modified: number;
  readonly size: number | undefined;
  /** Relative to the folder, and exact even where `name` is not. */
  readonly url: Bytes;
  readonly mimetype: Bytes | undefined;
  /** Text, not HTML. */
  readonly description: Bytes | undefined;
}

/** Bytes that are not UTF-8 become U+FFFD. */
export const wellFormed = (text: Bytes): Bytes => fromUnicode(toUnicode(text));

/** The HTML listing gives a folder the date of its index file. This is the folder's own. */
export const ownDate = ({ file, modified }: Entry): number => file?.modified ?? modified ?? 0;

export function factsOf(entry: Entry, view: View): Facts {
  const { kind, name, size, contentType, description } = entry;
  const isDescribed = description !== undefined && !hasFlag(view, 'SuppressDescription');
  return {
    name: wellFormed(withoutSlash(name)),
    type: kind === 'file' ? 'file' : 'directory',
    modified: ownDate(entry) / 1000,
    size,
    url: entry.href ?? escapeRelativePath(name),
    mimetype: contentType ? wellFormed(trim(splitOnce(contentType, ';')[0])) : undefined,
    description: isDescribed ? htmlToText(description) : undefined,
  };
}

/** Rows for all entries but the parent, which is a link on a page and no part of the folder. */
export function factRows({ entries, view }: Listing, row: (facts: Facts, isFirst: boolean) => Bytes): Layout['row'] {
  const first = entries.at(0)?.kind === 'parent' ? 1 : 0;
  return (entry, index) => (entry.kind === 'parent' ? '' : row(factsOf(entry, view), index === first));
}
