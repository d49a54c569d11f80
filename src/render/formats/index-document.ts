/** The document that stylesheets for Apache2::AutoIndex::XSLT expect. */
import type { Entry } from '../../listing/model.ts';
import { type Bytes, upperCase } from '../../text/bytes.ts';
import { percentEncode } from '../../text/escape.ts';
import { withoutSlash } from '../../text/path.ts';
import { compileStrftime } from '../../text/strftime.ts';
import type { Layout } from '../layout.ts';
import { attributes, emptyElement, XML_DECLARATION } from './xml-syntax.ts';
import { formatXmlTime } from './xml.ts';

export type Option = readonly [name: Bytes, value: Bytes];

/** What the document needs beyond the entries. */
export interface IndexContext {
  readonly path: Bytes;
  readonly href: Bytes;
  readonly styleSheet: Bytes;
  readonly options: readonly Option[];
  /** Undefined at the root. */
  readonly parentIcon: Bytes | undefined;
  readonly iconOf: (entry: Entry, extension: Bytes | undefined) => Bytes;
  /** As text. Undefined for the plain name of its kind. */
  readonly descriptionOf: (entry: Entry, extension: Bytes | undefined) => Bytes | undefined;
  readonly userName: (uid: number) => Bytes | undefined;
  readonly groupName: (gid: number) => Bytes | undefined;
}

const formatNiceTime = compileStrftime('%d/%m/%Y %H:%M');

const niceSize = (size: number): Bytes => `${String(Math.ceil(size / 1024)).replace(/\B(?=(\d{3})+$)/g, ',')} KB`;

/** `letters` stand in the last place: plain and executable, and then the same with the special bit. */
function triplet(bits: number, isSpecial: number, letters: string): Bytes {
  return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + letters.charAt((bits & 1) + (isSpecial ? 2 : 0));
}

/** As `ls -l` shows them. */
const permissions = (mode: number): Bytes =>
  triplet(mode >> 6, mode & 0o4000, '-xSs') +
  triplet(mode >> 3, mode & 0o2000, '-xSs') +
  triplet(mode, mode & 0o1000, '-xTt');

function kindName(isFolder: boolean, extension: Bytes | undefined): Bytes {
  if (isFolder) return 'File Folder';
  return extension === undefined ? 'File' : `${upperCase(extension)} File`;
}

function elementOf(entry: Entry, context: IndexContext): Bytes {
  const { name, file } = entry;
  if (!file) return '';
  const isFolder = entry.kind === 'directory';
  const ext = /\.(\w+)$/.exec(name)?.[1];
  return emptyElement(isFolder ? 'dir' : 'file', {
    // Stylesheets put it into scripts too, so even quotes and brackets are escaped.
    href: percentEncode(name, /[^\w.~/-]/g),
    title: withoutSlash(name),
    desc: context.descriptionOf(entry, ext) ?? kindName(isFolder, ext),
    owner: context.userName(file.uid),
    group: context.groupName(file.gid),
    uid: file.uid,
    gid: file.gid,
    ctime: formatXmlTime(file.changed),
    nicectime: formatNiceTime(file.changed),
    mtime: formatXmlTime(file.modified / 1000),
    nicemtime: formatNiceTime(file.modified / 1000),
    perms: (isFolder ? 'd' : '-') + permissions(file.mode),
    size: file.size,
    nicesize: niceSize(file.size),
    icon: context.iconOf(entry, ext),
    alt: entry.alt ?? '',
    ext,
  });
}

export function indexDocumentLayout(context: IndexContext): Layout {
  const { path, href, styleSheet, options, parentIcon } = context;
  const type = /\.css(\?|$)/i.test(styleSheet) ? 'text/css' : 'text/xsl';
  return {
    start: [
      XML_DECLARATION,
      `<?xml-stylesheet${attributes({ type, href: styleSheet })}?>\n`,
      `<index${attributes({ path, href })}>\n<options>\n`,
      ...options.map(([name, value]) => emptyElement('option', { name, value })),
      '</options>\n',
      parentIcon === undefined ? '' : emptyElement('updir', { icon: parentIcon }),
    ].join(''),
    row: (entry) => elementOf(entry, context),
    end: '</index>\n',
  };
}
