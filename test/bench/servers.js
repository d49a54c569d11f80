// Starts Apache, nginx and htindex on one tree, each pinned to the first core.
import fs from 'node:fs';
import { freePort, HTINDEX, startProcess } from '../support/process.js';
import { isRoot, UNPRIVILEGED } from '../support/site.js';

const ON_SERVER_CORE = ['taskset', '-c', '0'];
const FEWEST_MODULES = ['mpm_event', 'authz_core', 'alias', 'autoindex', 'dir', 'mime'];
const DEBIAN_MODULES = FEWEST_MODULES.concat(
  ['access_compat', 'auth_basic', 'authn_core', 'authn_file', 'authz_host', 'authz_user'],
  ['deflate', 'env', 'filter', 'negotiation', 'reqtimeout', 'setenvif', 'status'],
);

/** The modules that a new Debian installation enables, as it configures them. The fewest are Apache's best case. */
function moduleLines() {
  const isFewest = process.env.BENCH_MODULES === 'fewest';
  const include = (ending) => (name) => `IncludeOptional /etc/apache2/mods-available/${name}.${ending}`;
  return [
    ...(isFewest ? FEWEST_MODULES : DEBIAN_MODULES).map(include('load')),
    ...(isFewest ? ['autoindex'] : DEBIAN_MODULES).map(include('conf')),
  ].join('\n');
}

/** One file serves both Apache and htindex. */
export function writeApacheConf(root, port, extra = '') {
  const file = `${root}/run/${port}.conf`;
  fs.writeFileSync(
    file,
    `${moduleLines()}
ServerRoot ${root}/run
ServerName bench.test
Listen 127.0.0.1:${port}
PidFile ${port}.pid
ErrorLog ${port}.log
DefaultRuntimeDir .
${UNPRIVILEGED}MaxKeepAliveRequests 0
Timeout 300
TypesConfig /etc/mime.types
DocumentRoot ${root}/www
<Directory />
  AllowOverride None
  Require all denied
</Directory>
<Directory ${root}/www>
  Options Indexes FollowSymLinks
  AllowOverride All
  Require all granted
</Directory>
<FilesMatch "^\\.ht">
  Require all denied
</FilesMatch>
${extra}
`,
  );
  return file;
}

function writeNginxConf(root, port) {
  const file = `${root}/run/${port}.conf`;
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${root}/run;`,
  );
  fs.writeFileSync(
    file,
    `daemon off; worker_processes 1; pid ${root}/run/${port}.pid; ${isRoot ? 'user nobody nogroup;' : ''}
events {}
http {
  access_log off; sendfile on; keepalive_requests 100000000; ${temporary.join(' ')}
  server { listen 127.0.0.1:${port}; root ${root}/www; autoindex on; }
}`,
  );
  return file;
}

async function start(commandFor) {
  const port = await freePort();
  return startProcess([...ON_SERVER_CORE, ...commandFor(port)], port);
}

export const startApache = (root, extra) =>
  start((port) => ['/usr/sbin/apache2', '-DFOREGROUND', '-f', writeApacheConf(root, port, extra)]);

export const startHtindex = (root, extra) =>
  start((port) => [...HTINDEX, 'serve', '-f', writeApacheConf(root, port, extra)]);

export const startNginx = (root) =>
  start((port) => ['/usr/sbin/nginx', '-e', `${root}/run/nginx.log`, '-c', writeNginxConf(root, port)]);

/** The most memory that a process and its children have each held, added up, in MB. */
export function peakMemory(pid) {
  const own = Number(/^VmHWM:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return children.reduce((sum, child) => sum + peakMemory(child), own);
}

/** Runs `use` with the started servers, and stops them whatever happens. */
export async function using(starting, use) {
  const servers = await Promise.all(starting);
  try {
    return await use(...servers);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
