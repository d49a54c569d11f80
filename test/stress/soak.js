// Memory must stay flat under ever-new URLs, hosts and query strings.
// Usage: node test/stress/soak.js [REQUESTS], after `npm run build`.
import assert from 'node:assert';
import { Pool } from 'undici';
import { eventually } from '../support/process.js';
import { makeFolder } from '../support/site.js';
import { descriptorsOf, megabytesOf, withOneWorker } from './support.js';

const REQUESTS = Number(process.argv[2] ?? 200_000);
const ROUNDS = 10;
const CLIENTS = 8;
/** Over the second half, by when the caches are full. */
const MAX_GROWTH_BYTES = 3_000_000;

const conf = `ErrorLog /dev/null
LogLevel info
CustomLog /dev/null "%h %V %r %>s %{User-Agent}i"
MaxKeepAliveRequests 50
Options Indexes FollowSymLinks MultiViews
IndexOptions FancyIndexing
BrowserMatch (\\d+) NUMBER=$1
<Directory />
AllowOverride All
</Directory>
<If "%{QUERY_STRING} =~ /7/">
Header set X-Seven yes
</If>
<VirtualHost *>
ServerAlias *.test
</VirtualHost>`;

const files = {
  'www/d/.htaccess': 'RewriteEngine On\nRewriteRule ^r(\\d+) /a.txt?$1 [L]',
  ...Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`www/d/${index}.txt`, 'text'])),
};

const KINDS = [
  [(n) => `/a.txt?${n}`, 200],
  [(n) => `/none${n}/${n}`, 404],
  [(n) => `/d/?P=*${n}*;C=M`, 200],
  [(n) => `/d/?${n}`, 200],
  [(n) => `/d/r${n}`, 200],
  [(n) => `/d?${n}`, 301],
];

/** Has the server say, on a signal, what it holds once its garbage is collected. */
const probe = makeFolder({
  'probe.cjs': `process.on('SIGURG', () => {
    gc();
    const { heapUsed, external } = process.memoryUsage();
    console.error('holds', heapUsed + external);
  });`,
});

async function heldBy(site) {
  const reports = () => Array.from(site.output().matchAll(/holds (\d+)\n/g), ([, bytes]) => Number(bytes));
  const earlier = reports().length;
  process.kill(site.pid, 'SIGURG');
  return eventually(() => reports()[earlier], 'the report');
}

const env = { NODE_OPTIONS: `--expose-gc --require ${probe}/probe.cjs` };
await withOneWorker({ conf, files, env }, async (site) => {
  const pool = new Pool(site.origin, { connections: CLIENTS });
  const held = [];
  let sent = 0;
  const sendUntil = async (total) => {
    while (sent < total) {
      const n = sent++;
      const [pathOf, status] = KINDS[n % KINDS.length];
      const response = await pool.request({
        path: pathOf(n),
        method: 'GET',
        headers: { host: `h${n}.test`, 'user-agent': `a${n}` },
      });
      await response.body.dump();
      assert.equal(response.statusCode, status, pathOf(n));
    }
  };
  for (let round = 1; round <= ROUNDS; round++) {
    await Promise.all(Array.from({ length: CLIENTS }, () => sendUntil((REQUESTS * round) / ROUNDS)));
    held.push(await heldBy(site));
    const megabytes = (held.at(-1) / 1e6).toFixed(1);
    console.log(
      `${sent} requests: ${megabytes} MB held, ${megabytesOf(site.pid)} MB resident, ${descriptorsOf(site.pid)} descriptors`,
    );
  }
  await pool.close();
  assert.ok(held.at(-1) - held[ROUNDS / 2 - 1] < MAX_GROWTH_BYTES, 'memory grows');
});
