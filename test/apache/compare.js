// Runs `htindex compare` against a real Apache: it must find no difference on the same site, and find a planted one.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { freePort, HTINDEX, runToEnd, startProcess } from '../support/process.js';
import { isRoot, makeFolder } from '../support/site.js';

const DEBIAN = '/etc/apache2';
const LAST_YEAR = Date.now() / 1000 - 365 * 86_400;

const FILES = {
  'run/': '',
  'www/pub/a b&c%.txt': 'text '.repeat(100),
  'www/pub/colon:é?.tar.gz': 'packed',
  'www/pub/secret.txt': 'secret',
  'www/pub/unreadable.txt': 'for nobody',
  'www/pub/HEADER.html': '<h1>Downloads</h1><a href="../">up</a>',
  'www/pub/site/index.html': '<p>An index file</p>',
  'www/pub/deep/er/README.html': '<p>Read me</p>',
  'www/pub/deep/.htaccess': 'IndexOptions FancyIndexing FoldersFirst\nAddDescription "Deep down" er',
};

const enable = (module) => `Include ${DEBIAN}/mods-available/${module}.load`;

const MOVING_HEADERS = `${['expires', 'headers', 'unique_id', 'usertrack'].map(enable).join('\n')}
CookieTracking On
CookieExpires 60
Header set X-Request %{UNIQUE_ID}e
Header set X-Owner "José"
ExpiresActive On
ExpiresDefault "access plus 1 hour"
ExpiresByType text/plain "modification plus 2 years"`;

/** Debian's own files, with the port, the document root and the folders of `envvars` moved. */
function writeSite(port) {
  const stock = (name) => fs.readFileSync(`${DEBIAN}/${name}`, 'utf8').replaceAll(/\/var\/www(\/html)?/g, '{root}/www');
  const root = makeFolder({
    ...FILES,
    'apache2.conf': stock('apache2.conf'),
    'ports.conf': `Listen 127.0.0.1:${port}\n<Directory {root}/www/pub>\nAllowOverride All\n</Directory>`,
    'sites-enabled/default.conf': stock('sites-available/000-default.conf').replace('*:80', `*:${port}`),
  });
  for (const name of ['mods-enabled', 'conf-enabled']) fs.symlinkSync(`${DEBIAN}/${name}`, `${root}/${name}`);
  const latin = Buffer.from(`${root}/www/pub/latin-\xe9.txt`, 'latin1');
  fs.writeFileSync(latin, 'not UTF-8');
  fs.chmodSync(`${root}/www/pub/unreadable.txt`, isRoot ? 0o600 : 0);
  // A file that is younger than a second has a weak ETag.
  for (const file of [latin, ...Object.keys(FILES).map((name) => `${root}/${name}`)])
    fs.utimesSync(file, LAST_YEAR, LAST_YEAR);
  return root;
}

const asFlags = (lines) => lines.split('\n').flatMap((line) => (line ? ['-c', line] : []));

/** Starts Apache with `lines` added. `use` gets a function that runs compare with the flags that it is given. */
async function withApache(lines, use) {
  const port = await freePort();
  const root = writeSite(port);
  const folders = ['APACHE_RUN_DIR', 'APACHE_LOCK_DIR', 'APACHE_LOG_DIR'].map((name) => [name, `${root}/run`]);
  const user = { APACHE_RUN_USER: 'www-data', APACHE_RUN_GROUP: 'www-data' };
  const env = { ...Object.fromEntries(folders), ...user, APACHE_PID_FILE: `${root}/run/pid` };
  const config = ['-d', root, '-f', `${root}/apache2.conf`];
  const apache = await startProcess(['/usr/sbin/apache2', '-DFOREGROUND', ...config, ...asFlags(lines)], port, { env });
  try {
    use((flags, { TZ = 'UTC', start = '/' } = {}) =>
      runToEnd([...HTINDEX, 'compare', apache.origin + start, ...config, ...flags], { env: { ...env, TZ } }),
    );
  } finally {
    await apache.stop();
  }
}

function expect(what, { status, stdout, stderr }, wantedStatus, wanted) {
  assert.ok(status === wantedStatus && wanted.test(stdout), `${what}: exit ${status}\n${stdout}${stderr}`);
  console.log(process.argv.includes('--show') ? `\n=== ${what}\n${stdout}${stderr}` : `compare: ${what}`);
}

const SAME = /^No difference in \d\d paths \(4 listings\)\.\n$/m;

await withApache('', (compare) => {
  expect("no difference on Debian's configuration", compare([]), 0, SAME);
  expect(
    'none with compression',
    compare(['--header', 'Accept-Encoding: gzip'], { start: '/pub/deep' }),
    0,
    /^No difference in \d paths \(2 listings\)/m,
  );
  expect('none under another name', compare(['--header', 'Host: files.test:8080']), 0, SAME);
  expect('a planted type', compare(['-c', 'AddType text/x-odd txt']), 1, /^ {2}\+ content-type: text\/x-odd$/m);
  expect('another time zone', compare([], { TZ: 'Asia/Tokyo' }), 1, /only times differ/);
});

await withApache(MOVING_HEADERS, (compare) =>
  expect('none in headers that change with each request', compare(asFlags(MOVING_HEADERS)), 0, SAME),
);

await withApache('<Files secret.txt>\nRequire all denied\n</Files>', (compare) =>
  expect('a file that only Apache hides', compare([]), 1, /^EXPOSED \/pub\/secret.txt\n {2}- 403 .*\n {2}\+ 200 /m),
);
