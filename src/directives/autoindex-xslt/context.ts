/** Gathers from the configuration and the disk what the document shows beside the entries. */
import { groupName, userName } from '../../disk/accounts.ts';
import { DiskError } from '../../disk/disk.ts';
import type { View } from '../../listing/model.ts';
import { indexSettings } from '../../listing/settings.ts';
import { htmlToText } from '../../render/formats/html-to-text.ts';
import type { IndexContext } from '../../render/formats/index-document.ts';
import type { Request } from '../../request/request.ts';
import { documentRootOf, selfUrl } from '../../request/self.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { escapePath, percentDecode } from '../../text/escape.ts';
import { withoutSlash, withSlash } from '../../text/path.ts';
import { fileTypesOf, type FileTypes } from './file-types.ts';
import { linesOf } from './lines.ts';
import { optionsOf } from './options.ts';
import { DEFAULT_ICON, DEFAULT_STYLESHEET } from './settings.ts';

const FOLDER_ICON = '/icons/__dir.png';
const PARENT_ICON = '/icons/__back.png';

function parentIcon({ uri, filename, settings }: Request): Bytes | undefined {
  if (uri === '/') return undefined;
  const { icons } = settings.of(indexSettings);
  return icons.find(({ by, matches }) => by === 'path' && matches(`${filename}..`))?.value ?? PARENT_ICON;
}

/** The package finds `/icons/txt.png` in the document root without an `AddIcon`. */
function iconFinder(request: Request): IndexContext['iconOf'] {
  const { defaultIcon = DEFAULT_ICON } = request.settings.of(indexSettings);
  const names = request.site.disk.list(`${withSlash(documentRootOf(request))}icons`);
  const present = new Set(names instanceof DiskError ? [] : names);
  return ({ kind, icon }, extension) => {
    if (kind === 'directory') return icon ?? FOLDER_ICON;
    const name = extension && `${lowerCase(extension)}.png`;
    return icon ?? (name && present.has(name) ? `/icons/${name}` : defaultIcon);
  };
}

/** The package also takes a URL path in `AddDescription`, which mod_autoindex does not. */
function describer(request: Request, fileTypes: FileTypes): IndexContext['descriptionOf'] {
  const lines = linesOf(request, 'AddDescription').flat();
  const byUrl = new Map(
    lines.flatMap(([html = '', ...urls]) => urls.map((url) => [percentDecode(url), html] as const)),
  );
  return ({ name, description }, extension) => {
    const html = byUrl.get(withSlash(request.uri) + withoutSlash(name)) ?? description;
    return html === undefined ? extension && fileTypes.get(lowerCase(extension)) : htmlToText(html);
  };
}

/** Each lookup costs a `stat`, and most entries have the same owner. */
function remembering(lookUp: (id: number) => Bytes | undefined): typeof lookUp {
  const names = new Map<number, Bytes | undefined>();
  return (id) => (names.has(id) ? names : names.set(id, lookUp(id))).get(id);
}

export async function contextOf(request: Request, view: View): Promise<IndexContext> {
  const { disk } = request.site;
  return {
    path: request.uri,
    href: selfUrl(request, escapePath(withSlash(request.uri))),
    styleSheet: request.settings.of(indexSettings).styleSheet ?? DEFAULT_STYLESHEET,
    options: optionsOf(request, view),
    parentIcon: parentIcon(request),
    iconOf: iconFinder(request),
    descriptionOf: describer(request, await fileTypesOf(request)),
    userName: remembering((uid) => userName(disk, uid)),
    groupName: remembering((gid) => groupName(disk, gid)),
  };
}
