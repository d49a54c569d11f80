// Sites that are served in the test's own process, through the public API.
import { once } from 'node:events';
import http from 'node:http';
import { loadConfig } from '../../src/index.ts';
import { ask } from './http.js';
import { makeFolder } from './site.js';

/** `conf` follows a `DocumentRoot` of `www`. `logged` collects the messages of the error log. */
export async function loadSite(conf, files = {}, options = {}) {
  const root = makeFolder({ 'www/': '', 'httpd.conf': `DocumentRoot www\n${conf}\n`, ...files });
  const logged = [];
  const configuration = await loadConfig(`${root}/httpd.conf`, {
    log: ({ message }) => logged.push(message),
    ...options,
  });
  return { root, logged, configuration };
}

/** Like `loadSite`, and `get(path, options)` asks the site over HTTP. */
export async function serveSite(conf, files, options) {
  const site = await loadSite(conf, files, options);
  const server = http.createServer(site.configuration.handler).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { ...site, get: (path, request) => ask(`http://127.0.0.1:${server.address().port}`, path, request) };
}

/** The errors of a configuration that must not load. */
export async function errorsOf(conf, files, options) {
  const { diagnostics = [] } = await loadSite(conf, files, options).catch((error) => error);
  return diagnostics.filter(({ severity }) => severity === 'error');
}
