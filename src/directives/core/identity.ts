/** A server's names, its root, and how it reads URLs. */
import { any, flag, integer, oneOf, optional, parsed, word } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { append } from '../../config/growing.ts';
import { infoOf } from '../../disk/disk.ts';
import { coreSettings, type ServerName } from '../../request/core-settings.ts';
import { splitHostAndPort } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import { withoutSlash } from '../../text/path.ts';
import { hasWildcard } from '../../text/wildcard.ts';

function readServerName(text: Bytes): ServerName {
  if (hasWildcard(text)) throw badWord(text, 'one name: wildcards belong in ServerAlias');
  const [, scheme, rest = text] = /^(.*?):\/\/(.*)$/s.exec(text) ?? [];
  // Apache ignores whatever follows the digits of a port, such as the slash of a pasted URL.
  const parts = splitHostAndPort(rest.replace(/^([^[:]*:\d+).*/s, '$1'));
  if (!parts || (parts.host.includes(':') && !rest.startsWith('[')))
    throw badWord(text, 'a name with an optional port from 1 to 65535');
  return { scheme, ...parts };
}

export const identityDirectives = {
  ServerName: coreSettings.directive({
    args: [parsed('[scheme://]name[:port]', readServerName)],
    where: 'server',
    help: 'The name of this server, for virtual hosts and for URLs that point back to it.',
    apply: ([serverName]) => ({ serverName }),
  }),
  ServerAlias: coreSettings.directive({
    args: [any(word('name'))],
    where: 'server',
    help: 'Further names of a virtual host, with * and ? as wildcards.',
    apply: ([names], { serverAliases }, { scope }) => {
      if (!scope.inVirtualHost)
        throw new DirectiveError('it belongs inside <VirtualHost>', { code: 'not-allowed-here' });
      return { serverAliases: append(serverAliases, names) };
    },
  }),
  ServerPath: coreSettings.directive({
    args: [word('url-path')],
    where: 'server',
    help: 'The path by which clients that send no Host header reach this virtual host.',
    apply: ([serverPath]) => ({ serverPath }),
  }),
  StrictHostCheck: coreSettings.directive({
    args: [flag],
    where: 'server',
    help: 'Refuse host names that no ServerName or ServerAlias lists.',
    apply: ([strictHostCheck]) => ({ strictHostCheck }),
  }),
  ServerAdmin: coreSettings.directive({
    args: [word('address')],
    where: 'server',
    help: 'The e-mail address or URL in the signature.',
    apply: ([serverAdmin]) => ({ serverAdmin }),
  }),
  ServerSignature: coreSettings.directive({
    args: [oneOf({ On: 'on', Off: 'off', EMail: 'email' })],
    override: OVERRIDE_CLASSES,
    help: 'End listings and status pages with a line that names the server.',
    apply: ([serverSignature]) => ({ serverSignature }),
  }),
  ServerTokens: coreSettings.directive({
    args: [
      oneOf({
        Prod: 'product',
        ProductOnly: 'product',
        Major: 'major',
        Minor: 'minor',
        Min: 'minimal',
        Minimal: 'minimal',
        OS: 'os',
        Full: 'os',
      }),
    ],
    where: 'global',
    help: 'How much of its version the server tells.',
    apply: ([serverTokens]) => ({ serverTokens }),
  }),
  UseCanonicalName: coreSettings.directive({
    args: [oneOf({ On: 'on', Off: 'off', DNS: 'dns' })],
    help: 'Build URLs from ServerName, not from the name that the client used.',
    apply: ([useCanonicalName]) => ({ useCanonicalName }),
  }),
  UseCanonicalPhysicalPort: coreSettings.directive({
    args: [oneOf({ On: true, Off: false })],
    help: "Let URLs use the connection's port.",
    apply: ([usePhysicalPort]) => ({ usePhysicalPort }),
  }),
  DocumentRoot: coreSettings.directive({
    args: [word('folder')],
    where: 'server',
    help: 'The folder that URLs lead to.',
    apply: ([path], _, context) => {
      const documentRoot = withoutSlash(context.environment.resolvePath(path));
      if (infoOf(context.environment.disk, documentRoot)?.kind !== 'directory') {
        const message = `DocumentRoot: ${documentRoot} is not a directory`;
        const severity = context.scope.inVirtualHost ? 'warn' : 'error';
        context.diagnostics[severity](context.statement.place, 'missing-folder', message, path);
      }
      return { documentRoot };
    },
  }),
  AllowEncodedSlashes: coreSettings.directive({
    args: [oneOf({ On: 'decode', Off: 'refuse', NoDecode: 'keep' })],
    where: 'server',
    help: 'What %2F in a path means.',
    apply: ([encodedSlashes]) => ({ encodedSlashes }),
  }),
  MergeSlashes: coreSettings.directive({
    args: [flag],
    where: 'server',
    help: 'Read doubled slashes in a path as one.',
    apply: ([mergeSlashes]) => ({ mergeSlashes }),
  }),
  TraceEnable: coreSettings.directive({
    args: [oneOf({ On: 'on', Off: 'off', Extended: 'extended' })],
    where: 'server',
    help: 'Answer TRACE requests.',
    apply: ([traceEnabled]) => ({ traceEnabled }),
  }),
  LimitInternalRecursion: coreSettings.directive({
    args: [integer('redirects'), optional(integer('sub-requests'))],
    where: 'server',
    help: 'How many internal redirects and nested sub-requests one request may cause.',
    apply: ([maxRedirects, maxSubrequestDepth = maxRedirects]) => {
      if (Math.min(maxRedirects, maxSubrequestDepth) <= 0) throw new DirectiveError('a limit must be above zero');
      return { maxRedirects, maxSubrequestDepth };
    },
  }),
};
