// Serves a site that a test has written.
import { ask } from './http.js';
import { withServer } from './process.js';
import { makeFolder, UNPRIVILEGED } from './site.js';

/** Serves the folder `www` among `files` while `use` runs. The error log is in `server.output()`. */
export function withSite(configuration, files, use) {
  const start = `ServerName files.test\nDocumentRoot www\nOptions Indexes\n${UNPRIVILEGED}`;
  const root = makeFolder({ 'www/': '', 'httpd.conf': start + configuration, ...files });
  return withServer(['-f', `${root}/httpd.conf`], (server) =>
    use({ root, server, get: (path, headers) => ask(server.origin, path, { headers }) }),
  );
}
