// Sites on a disk that a test can interfere with.
import { once } from 'node:events';
import http from 'node:http';
import { loadConfig } from '../../src/config/load.ts';
import { MODULES } from '../../src/directives/index.ts';
import { localDisk } from '../../src/disk/local-disk.ts';
import { createSite } from '../../src/request/site.ts';
import { createListener } from '../../src/server/handler.ts';
import { ask } from './http.js';
import { makeFolder } from './site.js';

/** `intercept(call, path, root)` sees every use of the disk once the site has loaded, and may answer in its place. */
export async function serveOnDisk(conf, files, intercept) {
  const root = makeFolder({ 'www/': '', 'httpd.conf': `DocumentRoot www\n${conf}\n`, ...files });
  const disk = { ...localDisk };
  const config = loadConfig({ file: `${root}/httpd.conf`, disk, modules: MODULES, variables: new Map() });
  for (const call of Object.keys(disk))
    disk[call] = (path, ...rest) => intercept(call, path, root) ?? localDisk[call](path, ...rest);
  const server = http.createServer(createListener(await createSite(config, () => {}))).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { root, get: (path) => ask(`http://127.0.0.1:${server.address().port}`, path) };
}
