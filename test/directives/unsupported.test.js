import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, serveSite } from '../support/library.js';

const USUAL_MODULES = 'access_compat alias authz_core autoindex dir filter include mime negotiation rewrite';
const SECRET = '<title>SECRET</title>';

const load = (modules) =>
  `${USUAL_MODULES} ${modules}`
    .match(/\S+/g)
    .map((name) => `LoadModule ${name}_module none.so\n`)
    .join('');

const serve = (modules, conf, files) =>
  serveSite(`Include modules.conf\n${conf}`, { 'modules.conf': load(modules), 'www/open.txt': 'open', ...files });

async function assertStatuses(site, expected, options) {
  const actual = {};
  for (const path of Object.keys(expected)) actual[path] = (await site.get(path, options)).status;
  assert.equal(actual, expected);
}

const inFiles = (lines) => `<Files page.html>\n${lines}\n</Files>`;

/** Ways to keep `page.html` from being sent as it is: the directive to blame, its modules, and the configuration. */
const GUARDS = [
  ['SetHandler', '', inFiles('SetHandler application/x-httpd-php')],
  ['SetHandler', '', inFiles('SetHandler "proxy:unix:/run/php.sock|fcgi://localhost"')],
  ['SetHandler', 'perl', inFiles('SetHandler modperl')],
  ['SetHandler', 'asis', inFiles('SetHandler send-as-is')],
  ['AddHandler', '', inFiles('AddHandler fcgid-script .html')],
  ['AddHandler', '', inFiles('AddHandler wsgi-script .html')],
  ['AddType', '', inFiles('AddType application/x-httpd-php .html')],
  ['ForceType', '', inFiles('ForceType "application/x-httpd-ea-php81; charset=utf-8"\nSetHandler made-up')],
  ['Action', 'actions', inFiles('SetHandler wrap\nAction wrap /wrapper')],
  ['Action', 'actions', inFiles('Action text/html /wrapper')],
  ['ProxyPassMatch', 'proxy', 'ProxyPassMatch page\\.html http://backend'],
  ['ProxyPass', 'proxy', '<LocationMatch page\\.html>\nProxyPass http://backend\n</LocationMatch>'],
  ['JkMount', 'jk', 'JkMount /*/page.html* worker'],
  ['LuaHookAccessChecker', 'lua', inFiles('LuaHookAccessChecker check.lua check')],
  ['Dav', 'dav dav_svn', inFiles('Dav svn')],
  ['Require', 'authnz_ldap', inFiles('Require all denied\nRequire ldap-group staff')],
  ['Require', 'authz_owner', inFiles('<RequireAll>\nRequire all granted\nRequire not file-owner\n</RequireAll>')],
  ['Require', 'lua', inFiles('Require scripted staff')],
  ['AuthTokenSecret', 'auth_token', inFiles('AuthTokenSecret key')],
];

const FOLDERS = {
  direct: 'AcceptPathInfo On',
  index: 'DirectoryIndex page.html',
  header: 'HeaderName page.html\nReadmeName page.html',
  titles: 'IndexOptions FancyIndexing ScanHTMLTitles',
  views: 'Options +MultiViews\nMultiviewsMatch Any',
  error: 'ErrorDocument 404 /error/page.html',
  fallback: 'FallbackResource /fallback/page.html',
  rewrite: 'RewriteEngine On\nRewriteRule ^nice$ page.html',
  include: 'Options +Includes\nAddOutputFilter INCLUDES .shtml',
  map: 'AddHandler type-map .var',
};

const ROUTES = [
  ...['/direct/page.html', '/direct/page.html/more', '/index/', '/header/', '/views/page', '/error/missing'],
  ...['/fallback/missing', '/rewrite/nice', '/include/file.shtml', '/include/virtual.shtml', '/map/list.var'],
];

function serveRoutes(modules, conf) {
  const folders = Object.entries(FOLDERS);
  const sections = folders.map(([name, lines]) => `<Directory {root}/www/${name}>\n${lines}\n</Directory>\n`);
  return serve(modules, `${conf}\nOptions Indexes FollowSymLinks\n${sections.join('')}`, {
    ...Object.fromEntries(folders.map(([name]) => [`www/${name}/page.html`, SECRET])),
    'www/include/file.shtml': '<!--#include file="page.html" -->',
    'www/include/virtual.shtml': '<!--#include virtual="page.html" -->',
    'www/map/list.var': 'URI: page.html\nContent-Type: text/html\n',
  });
}

async function leaksOf(site, routes) {
  const answers = await Promise.all(routes.map((path) => site.get(path)));
  return routes.filter((_, index) => answers[index].text.includes('SECRET'));
}

test('unguarded, every route leads to the page', async () => {
  const routes = [...ROUTES, '/titles/'];
  assert.equal(await leaksOf(await serveRoutes('', ''), routes), routes);
});

for (const [directive, modules, conf] of GUARDS) {
  test(`no route gets past ${conf.replaceAll('\n', ' ')}`, async () => {
    const site = await serveRoutes(modules, conf);
    await assertStatuses(site, { '/direct/page.html': 501, '/open.txt': 200, '/header/': 200 });
    assert.match(site.logged[0], new RegExp(`${directive} (\\S+ )?at ${site.root}/httpd.conf:\\d`));
    assert.equal(await leaksOf(site, [...ROUTES, '/titles/']), []);
  });
}

// As in Apache, a listing reads titles unfiltered.
for (const [modules, conf] of [
  ['substitute', inFiles('SetOutputFilter SUBSTITUTE')],
  ['sed env', inFiles('AddOutputFilterByType Sed text/html\nSetEnv filter-errordocs')],
  ['ext_filter', `ExtFilterDefine redact cmd=/bin/false\n${inFiles('AddOutputFilter redact .html')}`],
  ['', inFiles('SetOutputFilter PHP')],
]) {
  test(`no route gets past ${conf.replaceAll('\n', ' ')}`, async () => {
    const site = await serveRoutes(modules, conf);
    await assertStatuses(site, { '/direct/page.html': 501 }, { headers: { Range: 'bytes=0-20' } });
    assert.match(site.logged[0], /OutputFilter\w* at .*httpd.conf:\d/);
    assert.equal(await leaksOf(site, ROUTES), []);
  });
}

test('a filter that only paces the content is left out', async () => {
  const site = await serve('ratelimit php', 'SetOutputFilter RATE_LIMIT;DEFLATE');
  assert.is((await site.get('/open.txt')).text, 'open');
});

test('a listing shows a file that needs a handler, and hides one that needs an access check', async () => {
  const conf = 'Options Indexes\nAddHandler php-script .php\n<Files b.txt>\nRequire dbd-group a\n</Files>';
  const { text } = await (await serve('authz_dbd', conf, { 'www/a.php': '', 'www/b.txt': '' })).get('/');
  assert.match(text, 'a.php');
  assert.not.match(text, 'b.txt');
});

test('ProxyPass comes after RewriteRule and before Alias, and its first match decides', async () => {
  const conf = `RewriteEngine On\nRewriteRule ^/rewritten$ {root}/www/open.txt\nAlias /aliased {root}/www/open.txt
    ProxyPass /open.txt !\nProxyPass ~ \\.css$ !\nProxyPass / http://backend/\nProxyPass /late !
    <Location /local>\nProxyPass !\n</Location>`;
  await assertStatuses(await serve('proxy', conf), {
    '/': 501,
    '/open.txt': 200,
    '/open.txt2': 501,
    '/a.css': 404,
    '/late': 501,
    '/local/a': 404,
    '/aliased': 501,
    '/rewritten': 200,
  });
});

test('WSGIScriptAlias comes after Alias', async () => {
  const conf = `WSGIScriptAlias / /srv/app.wsgi\nAlias /static {root}/www\nOptions Indexes\nHeaderName open.txt`;
  const site = await serve('wsgi', conf);
  await assertStatuses(site, { '/open.txt': 501, '/static/open.txt': 200 });
  assert.match((await site.get('/static/')).text, /<pre>\s*open/);
});

test('JkUnMount wins wherever it stands', async () => {
  const site = await serve('jk', 'JkMount /app|/* worker\nJkUnMount /app/*.css worker');
  await assertStatuses(site, { '/app': 501, '/app/a/b': 501, '/apple': 404, '/app/a.css': 404 });
});

test('an inner Require replaces an unsupported one, and <Limit> confines it', async () => {
  const conf = `<Location />\nRequire ldap-user a\n</Location>\n<Location /inner>\nRequire all granted\n</Location>
    <Location /open.txt>\n<LimitExcept GET>\nRequire ldap-user a\n</LimitExcept>\n</Location>`;
  const site = await serve('authnz_ldap', conf);
  await assertStatuses(site, { '/': 501, '/inner': 404, '/open.txt': 200 });
  await assertStatuses(site, { '/open.txt': 501 }, { method: 'POST' });
});

test('a WebDAV share of plain files can be read and nothing more', async () => {
  const site = await serve('dav dav_fs', '<Location />\nDav On\n</Location>');
  await assertStatuses(site, { '/open.txt': 200 });
  for (const method of ['PUT', 'PROPFIND']) await assertStatuses(site, { '/open.txt': 501 }, { method });
});

test('Script takes its method, and GET only with a query', async () => {
  const site = await serve('actions', 'Script GET /search\nScript POST /post');
  await assertStatuses(site, { '/open.txt': 200, '/open.txt?a': 501 });
  await assertStatuses(site, { '/open.txt': 501 }, { method: 'POST' });
});

test('a script that should run as its owner does not run', async () => {
  const site = await serve('cgi suexec', 'SuexecUserGroup a b\nScriptAlias /cgi {root}/www');
  await assertStatuses(site, { '/cgi/open.txt': 501, '/open.txt': 200 });
});

test('ChrootDir closes the server, whose paths would all be wrong', async () => {
  await assertStatuses(await serve('', 'ChrootDir /srv/jail'), { '/open.txt': 501 });
});

test("an unknown directive is a warning only if it can be a third-party module's", async () => {
  assert.is((await errorsOf(`${load('')}php_flag engine on`))[0].code, 'unknown-directive');
  assert.is((await errorsOf(`${load('php')}ProxyPass / !`))[0].code, 'module-not-loaded');
  const conf = 'WSGIRestrictStdout On\n<Odd>\nThing 1\n</Odd>\n<Directory />\nAllowOverride Options\n</Directory>';
  const site = await serve('php', conf, { 'www/.htaccess': 'php_flag engine on' });
  assert.is(site.configuration.warnings.length, 2);
  await assertStatuses(site, { '/open.txt': 200 });
});

test("a third party's guard holds until the main configuration switches it off", async () => {
  const conf = `SecRuleEngine On\n<Location /open.txt>\nSecRuleEngine Off\n</Location>
    <Directory />\nAllowOverride All\n</Directory>`;
  const site = await serve('security2', conf, { 'www/.htaccess': 'SecRuleEngine Off' });
  await assertStatuses(site, { '/': 501, '/open.txt': 200 });
});

test('an unknown section does not take its guards with it', async () => {
  const site = await serve('odd', '<Location /a>\n<IfOdd>\nRequire all denied\n</IfOdd>\n</Location>');
  await assertStatuses(site, { '/a': 501, '/open.txt': 200 });
});

test.run();
