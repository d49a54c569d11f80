import { parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import type { SettingDirective } from '../config/directive.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { serverName, serverPort } from '../request/self.ts';
import type { Status } from '../request/status.ts';
import { type Bytes, equalsIgnoringCase, lowerCase } from '../text/bytes.ts';
import { climbsOutOf, normalizePath } from '../text/path.ts';
import { CGI_HANDLER, SCRIPT_ALIAS_NOTE } from './handlers.ts';

interface Mapping {
  readonly template: Bytes;
  readonly by: 'name' | 'address';
}

interface VhostAliasSettings {
  readonly documents: Mapping | undefined;
  readonly scripts: Mapping | undefined;
}

const vhostAliasSettings = defineSettings<VhostAliasSettings>({
  defaults: { documents: undefined, scripts: undefined },
});

const SCRIPT_PREFIX = '/cgi-bin';

/** `%%`, `%p`, or `%N.M`. A dot after N always begins M. */
const SPECIFIER = /%(?:[%p]|(-?\d(?:\+|(?!\+)))(?:\.(-?\d\+?)|(?!\.)))/g;

/** `2` is the second item, `-2` the second from the end, `+` adds those beyond it, and `0` is all. */
function select(items: readonly Bytes[], selector: string): readonly Bytes[] {
  const number = Math.abs(parseInt(selector));
  if (number === 0) return items;
  if (number > items.length) return ['_'];
  const fromEnd = selector.startsWith('-');
  const index = fromEnd ? items.length - number : number - 1;
  if (!selector.endsWith('+')) return items.slice(index, index + 1);
  return fromEnd ? items.slice(0, index + 1) : items.slice(index);
}

function interpolate(template: Bytes, name: Bytes, port: number): Bytes {
  return template.replace(SPECIFIER, (specifier, parts: string | undefined, letters: string | undefined) => {
    if (parts === undefined) return specifier === '%p' ? String(port) : '%';
    return select(select(name.split('.'), parts).join('.').split(''), letters ?? '0').join('');
  });
}

function mapBelow(request: Request, { template, by }: Mapping, prefix: Bytes): 'done' | Status {
  const name = by === 'name' ? lowerCase(serverName(request)) : request.exchange.connection.localAddress;
  const root = interpolate(template, name, serverPort(request)).replace(/\/$/, '');
  // The client chooses the name: an empty first part or two dots would lead to the folder that holds every host.
  if (name.startsWith('.') || climbsOutOf(template, root)) {
    return request.fail(403, 'vhost_alias', `the host ${name} would lead out of ${template}`);
  }
  request.filename = normalizePath(root + request.uri.slice(prefix.length));
  request.documentRoot = root;
  request.context = { prefix, root };
  return 'done';
}

function translate(request: Request): 'done' | Status | undefined {
  const { documents, scripts } = request.server.settings.of(vhostAliasSettings);
  if (scripts && request.uri.startsWith(`${SCRIPT_PREFIX}/`)) {
    request.handler = CGI_HANDLER;
    request.notes.set(SCRIPT_ALIAS_NOTE, CGI_HANDLER);
    return mapBelow(request, scripts, SCRIPT_PREFIX);
  }
  return documents && request.uri.startsWith('/') ? mapBelow(request, documents, '') : undefined;
}

function readTemplate(text: Bytes): Bytes | undefined {
  if (equalsIgnoringCase(text, 'none')) return undefined;
  if (!text.startsWith('/')) throw badWord(text, 'an absolute path or "none"');
  if (text.replace(SPECIFIER, '').includes('%'))
    throw badWord(text, 'a path in which each % begins %%, %p, %N or %N.M');
  return text;
}

function mapping(field: keyof VhostAliasSettings, by: Mapping['by'], help: string): SettingDirective {
  return vhostAliasSettings.directive({
    args: [parsed('folder|none', readTemplate)],
    where: 'server',
    help,
    apply: ([template]) => ({ [field]: template === undefined ? undefined : { template, by } }),
  });
}

/** mod_vhost_alias: a folder for each host, found from its name or address. */
export const vhostAlias = defineModule({
  name: 'vhost_alias',
  directives: {
    VirtualDocumentRoot: mapping('documents', 'name', "Make the document root from parts of the host's name."),
    VirtualDocumentRootIP: mapping('documents', 'address', "Make the document root from the server's address."),
    VirtualScriptAlias: mapping('scripts', 'name', "Make the folder of /cgi-bin/ from parts of the host's name."),
    VirtualScriptAliasIP: mapping('scripts', 'address', "Make the folder of /cgi-bin/ from the server's address."),
  },
  hooks: { translate },
});
