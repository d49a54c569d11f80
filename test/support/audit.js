// Sites for the tests of the audit.
import { audit } from '../../src/check/audit/index.ts';
import { loadLocalConfig } from '../../src/server/load.ts';
import { makeFolder } from './site.js';

/** The defaults stand in a file of their own, so that line numbers stay small. */
const PRELUDE = `DocumentRoot www
Include prelude.conf
`;
const DEFAULTS = `<Directory />
  AllowOverride None
</Directory>
<Directory {root}/www>
  Options Indexes FollowSymLinks
  AllowOverride All
</Directory>
<Files .ht*>
  Require all denied
</Files>
`;

/** `conf` starts on line 3 of `httpd.conf`. Folders in `www` are listed, and their `.htaccess` may hold anything. */
export function loadAuditedSite(conf, files = {}) {
  const root = makeFolder({ 'www/': '', 'prelude.conf': DEFAULTS, 'httpd.conf': `${PRELUDE}${conf}\n`, ...files });
  return { root, config: loadLocalConfig(`${root}/httpd.conf`) };
}

/** Each diagnostic as `code file:line word`. */
export const summarise = (root, diagnostics) =>
  diagnostics.map(({ code, place, word }) => {
    const where = place && `${place.source.path.replace(`${root}/`, '')}:${place.node.start.line}`;
    return [code, where, word].filter(Boolean).join(' ');
  });

export async function auditSite(conf, files, options = {}) {
  const { root, config } = loadAuditedSite(conf, files);
  const errors = config.diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(`the configuration does not load: ${errors[0].message}`);
  return summarise(root, await audit(config, options));
}
