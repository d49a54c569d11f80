import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { explain } from '../../src/check/explain/index.ts';
import { formatJson } from '../../src/check/explain/text.ts';
import { keepHistory } from '../../src/config/growing.ts';
import { loadLocalConfig } from '../../src/server/load.ts';
import { HTINDEX, runToEnd } from '../support/process.js';
import { makeFolder } from '../support/site.js';

keepHistory();

const BASE = `DocumentRoot {root}/www
<Directory {root}>
Options Indexes FollowSymLinks
AllowOverride All
</Directory>`;

/** A site whose `site.conf` holds `lines`. `ask` gives the JSON, and `text` what the command prints. */
function site(lines, files = {}) {
  const root = makeFolder({ 'httpd.conf': `${BASE}\nInclude site.conf`, 'site.conf': lines, 'www/': '', ...files });
  const run = (url, ...args) => runToEnd([...HTINDEX, 'explain', url, '-f', `${root}/httpd.conf`, ...args]);
  const text = (...args) => {
    const { status, stdout, stderr } = run(...args);
    assert.equal([status, stderr], [0, '']);
    return stdout.replaceAll(`${root}/`, '');
  };
  const ask = async (url, options = {}) => {
    const report = await explain(loadLocalConfig(`${root}/httpd.conf`), url, options);
    return JSON.parse(formatJson(report).replaceAll(`${root}/`, ''));
  };
  return { root, run, text, ask };
}

const at = (line) => line && `${line.file}:${line.line}`;
const stepsOf = ({ steps }) => steps.map(({ kind, value, matched, by }) => [kind, value, matched, at(by)]);
const rulesOf = ({ access }) => access.rules.map(({ verdict, text }) => `${verdict}: ${text}`);

/** The lines that are not simply in force. */
const lossesOf = ({ settings }) =>
  settings
    .filter(({ state }) => state !== 'in-force')
    .map(({ text, state, overriddenBy }) => [text, state, ...overriddenBy.map((line) => line.text)]);

test('the virtual host, and why it is chosen', async () => {
  const { ask } = site(`<VirtualHost *:80>
ServerName first.test
</VirtualHost>
<VirtualHost *:80>
ServerName second.test
ServerAlias *.second.test
</VirtualHost>
<VirtualHost 192.0.2.1:80>
ServerName bound.test
</VirtualHost>`);
  const hostOf = async (...args) => {
    const { name, reason, lines } = (await ask(...args)).host;
    return [name, reason, ...lines.map(({ line }) => line)];
  };
  assert.equal(await hostOf('/', { headers: { Host: 'WWW.second.test' } }), ['second.test', 'name', 4, 6]);
  assert.equal(await hostOf('http://other.test/'), ['first.test', 'first', 1]);
  assert.equal(await hostOf('http://bound.test/'), ['bound.test', 'name', 8, 9]);
  assert.equal((await hostOf('http://second.test:81/')).slice(1), ['main']);
});

test('rewrites, aliases and internal redirects, in order and with their lines', async () => {
  const { ask } = site(
    'RewriteEngine On\nRewriteRule ^/old/(.*) /app/$1 [PT]\nAlias /app {root}/app\nRedirect 301 /go /to',
    {
      'app/.htaccess': 'RewriteEngine On\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule ^x$ page.html',
      'app/page.html': '',
    },
  );
  const report = await ask('/old/x');
  assert.equal(stepsOf(report), [
    ['rewrite-pattern', '/old/x', true, 'site.conf:2'],
    ['rewrite', '/app/x', true, 'site.conf:2'],
    ['alias', 'app/x', true, 'site.conf:3'],
    ['rewrite-pattern', 'x', true, 'app/.htaccess:3'],
    ['rewrite-condition', 'app/x', true, 'app/.htaccess:2'],
    ['rewrite', 'app/page.html', true, 'app/.htaccess:3'],
    ['internal-redirect', '/app/page.html', true, null],
    ['rewrite-pattern', '/app/page.html', false, 'site.conf:2'],
    ['alias', 'app/page.html', true, 'site.conf:3'],
    ['rewrite-pattern', 'page.html', false, 'app/.htaccess:3'],
  ]);
  assert.equal([report.status, report.target.path, lossesOf(report)], [200, 'app/page.html', []]);
  assert.equal(stepsOf(await ask('/go/on')).at(-1), ['redirect', '/to/on', true, 'site.conf:4']);
});

test('index files, fallbacks and negotiation', async () => {
  const { ask } = site('DirectoryIndex home.html\nDirectoryIndex other.html\nFallbackResource /home.html', {
    'www/home.html': '',
    'www/doc/.htaccess': 'Options +MultiViews',
    'www/doc/a.txt': '',
  });
  assert.equal(stepsOf(await ask('/')), [['directory-index', 'www/home.html', true, 'site.conf:1']]);
  assert.equal(stepsOf(await ask('/none')), [['fallback', 'www/home.html', true, 'site.conf:3']]);
  assert.equal(stepsOf(await ask('/doc/a')), [['negotiation', 'www/doc/a.txt', true, 'www/doc/.htaccess:1']]);
  assert.equal(stepsOf(await ask('http://h/doc')), [['directory-slash', 'http://h/doc/', true, null]]);
});

test('an error is explained at any LogLevel, by the request that failed and not by its document', async () => {
  const { ask } = site(
    'LogLevel emerg\nErrorDocument 404 /sorry.html\nErrorDocument 403 "No."\n<Location /a>\nLogLevel emerg\n</Location>',
    {
      'www/sorry.html': '',
      'www/b/index.html': '',
      'www/b/.htaccess': '<Files index.html>\nRequire all denied\n</Files>',
    },
  );
  const missing = await ask('/a');
  assert.equal([missing.status, missing.target.path, missing.target.kind], [404, 'www/a', 'missing']);
  assert.equal(missing.messages, [{ level: 'info', module: 'core', message: 'www/a does not exist' }]);
  assert.equal(stepsOf(missing), [['error-document', '/sorry.html', true, 'site.conf:2']]);
  const denied = await ask('/b/');
  assert.equal([denied.access.url, ...rulesOf(denied)], ['/b/index.html', 'denied: Require all denied']);
  assert.equal(stepsOf(denied).at(-1), ['error-document', 'No.', true, 'site.conf:3']);
});

test('what adds up stays in force, and what a later line discards names that line', async () => {
  const { ask } = site(
    `IndexOptions FancyIndexing NameWidth=*
IndexOptions VersionSort
IndexIgnore a
AddType text/x-old .log .lst
AddHandler h .h
Header set A 1
SetEnv GONE 1
ServerSignature On
ServerSignature Off`,
    {
      'www/.htaccess': 'Order allow,deny\nAllow from all\nRewriteEngine On\nRewriteCond a b\nRewriteRule c d',
      'www/sub/.htaccess': `IndexOptions HTMLTable
IndexIgnore b
AddType text/plain .log
RemoveHandler .h
RemoveHandler .none
Header set B 2
UnsetEnv GONE
Deny from 10.
RewriteRule e f
Options -FollowSymLinks +SymLinksIfOwnerMatch`,
    },
  );
  const report = await ask('/sub/');
  assert.equal(lossesOf(report), [
    ['IndexOptions FancyIndexing NameWidth=*', 'partly-overridden', 'IndexOptions HTMLTable'],
    ['IndexOptions VersionSort', 'overridden', 'IndexOptions HTMLTable'],
    ['AddType text/x-old .log .lst', 'partly-overridden', 'AddType text/plain .log'],
    ['AddHandler h .h', 'overridden', 'RemoveHandler .h'],
    ['SetEnv GONE 1', 'overridden', 'UnsetEnv GONE'],
    ['ServerSignature On', 'overridden', 'ServerSignature Off'],
    ['Options Indexes FollowSymLinks', 'partly-overridden', 'Options -FollowSymLinks +SymLinksIfOwnerMatch'],
    ['Order allow,deny', 'overridden', 'Deny from 10.'],
    ['Allow from all', 'overridden', 'Deny from 10.'],
    ['RewriteCond a b', 'overridden', 'RewriteRule e f'],
    ['RewriteRule c d', 'overridden', 'RewriteRule e f'],
    ['RemoveHandler .none', 'no-effect'],
  ]);
  assert.equal(report.options, ['Indexes', 'SymLinksIfOwnerMatch']);
  assert.equal(report.indexOptions, ['HTMLTable', 'NameWidth=*']);
});

test('inherited rules, repeated lines and nested containers stay in force', async () => {
  const { ask } = site(
    'SetEnvIf A 1 x\nSetEnvIf A 2 y\nAddOutputFilterByType DEFLATE a/a\nAddOutputFilterByType DEFLATE b/b',
    {
      'www/.htaccess':
        'RewriteEngine On\nRewriteRule a b\nRequire ip 10\n<RequireAll>\nRequire all granted\nRequire not ip 11\n</RequireAll>',
      'www/sub/.htaccess':
        'RewriteRule c d\nRewriteOptions Inherit\nRequire ip 12\nAuthMerging Or\nAddType a/b .c\nAddType a/b .c',
    },
  );
  assert.equal(lossesOf(await ask('/sub/')), [['AddType a/b .c', 'no-effect']]);
});

test('sections of one kind are merged among themselves first, which can lose what the server set', async () => {
  const { ask } = site('IndexOptions FancyIndexing\n<Location /a>\n</Location>\n<If true>\n<If true>\n</If>\n</If>', {
    'www/.htaccess': 'IndexOptions +XHTML',
    'www/a/.htaccess': 'IndexOptions +VersionSort',
  });
  assert.equal((await ask('/')).indexOptions, ['FancyIndexing', 'XHTML']);
  const report = await ask('/a/');
  assert.equal(lossesOf(report), [['IndexOptions FancyIndexing', 'overridden', 'IndexOptions +VersionSort']]);
  assert.equal(report.sections.map(at), [
    ...['httpd.conf:null', 'httpd.conf:2', 'www/.htaccess:null', 'www/a/.htaccess:null'],
    ...['site.conf:2', 'site.conf:4', 'site.conf:5'],
  ]);
});

test('the rule that decides access, by client and method', async () => {
  const { ask, text } = site('', {
    'www/new/.htaccess': `<RequireAll>
Require all granted
Require not ip 10.1
<Limit POST>
Require ip 127
</Limit>
</RequireAll>
Require ip 10.1.1`,
    'www/old/.htaccess': 'Order allow,deny\nAllow from 10.\nDeny from 10.1',
  });
  const rules = async (url, client, method) => rulesOf(await ask(url, { client, method }));
  assert.equal(await rules('/new/', '10.1.1.1'), ['granted: Require ip 10.1.1']);
  assert.equal(await rules('/new/', '10.1.2.1'), ['denied: Require not ip 10.1', 'denied: Require ip 10.1.1']);
  assert.is((await rules('/new/', '10.2.0.1', 'POST'))[0], 'denied: Require ip 127');
  assert.equal(await rules('/old/', '10.2.0.1'), ['granted: Allow from 10.']);
  assert.equal(await rules('/old/', '10.1.0.1'), ['denied: Deny from 10.1']);
  assert.equal(await rules('/old/', '::1'), ['denied: Order allow,deny']);
  const { request } = JSON.parse(text('/', '--client', '::1', '--method', 'POST', '--format', 'json'));
  assert.equal([request.method, request.client], ['POST', '::1']);
});

test('a login is checked once, and its password is never printed', async () => {
  const { ask, run, text } = site(
    `RewriteEngine On
RewriteCond %{HTTP:Authorization} "Basic (.*)"
RewriteRule ^ - [E=TOKEN:%1]
Header set X-Echo "expr=%{unbase64:%{ENV:TOKEN}}"`,
    {
      users: 'ann:$apr1$salt$5kA8nwEF5tdGAnkXQIXKC/',
      'www/.htaccess': 'AuthType Basic\nAuthName x\nAuthUserFile {root}/users\nRequire valid-user',
    },
  );
  const token = Buffer.from('ann:hunter2').toString('base64');
  const login = ['--header', `Authorization: Basic ${token}`];
  const report = JSON.parse(text('/', ...login, '--format', 'json'));
  assert.equal([report.status, report.access.user, ...rulesOf(report)], [200, 'ann', 'granted: Require valid-user']);
  assert.is(report.steps.filter(({ kind }) => kind === 'rewrite-pattern').filter(({ url }) => url === '/').length, 1);
  assert.equal(rulesOf(await ask('/')), ['needs-user: Require valid-user']);
  const malformed = run('/', '--header', `Authorization Basic ${token}`);
  for (const output of [JSON.stringify(report), text('/', ...login), text('http://ann:hunter2@h/'), malformed.stderr]) {
    assert.match(output, /\[hidden\]|write each --header/);
    assert.not.match(output, new RegExp(`hunter2|${token.slice(0, 12)}`));
  }
});

test('each entry that a listing leaves out, with the line that hides it', async () => {
  const { root, ask } = site('IndexIgnore .??* *~\n<Files *.key>\nRequire all denied\n</Files>', {
    'www/.htaccess': 'Options -FollowSymLinks',
    'www/a.txt': '',
    'www/b~': '',
    'www/c.key': '',
    'www/broken/.htaccess': '\nBogus',
    'www/gone/.htaccess': 'Redirect gone',
    'www/z.log': '',
  });
  fs.symlinkSync('a.txt', `${root}/www/link`);
  fs.symlinkSync('nowhere', `${root}/www/loose`);
  const { listed, omitted } = (await ask('/?P=*.txt')).listing;
  assert.is(listed, 1);
  assert.equal(
    omitted.map(({ name, reason, by }) => [name, reason, at(by)]),
    [
      ['.htaccess', 'ignored', 'site.conf:1'],
      ['broken', 'htaccess', 'www/broken/.htaccess:2'],
      ['b~', 'ignored', 'site.conf:1'],
      ['c.key', 'denied', 'site.conf:3'],
      ['gone', 'refused', 'www/gone/.htaccess:1'],
      ['link', 'link', 'www/.htaccess:1'],
      ['loose', 'link', null],
      ['z.log', 'pattern', null],
    ],
  );
});

test('no script runs, and one that could not run gets its real status', async () => {
  const script = '#!/bin/sh\necho > {root}/ran\nprintf "Content-Type: text/html\\n\\n"';
  const { root, ask } = site('AddHandler cgi-script .cgi\nAddOutputFilter INCLUDES;DEFLATE .html', {
    'www/a.cgi': script,
    'www/on/.htaccess': 'Options All\nHeaderName page.html',
    'www/on/a.cgi': script,
    'www/on/page.html': '<!--#exec cmd="echo > {root}/ran" --><!--#include virtual="a.cgi" -->',
  });
  for (const name of ['a.cgi', 'on/a.cgi']) fs.chmodSync(`${root}/www/${name}`, 0o755);
  const { status, programs, messages } = await ask('/on/a.cgi');
  assert.equal([status, programs, messages], [null, ['www/on/a.cgi'], []]);
  const statuses = [];
  for (const url of ['/a.cgi', '/on/none.cgi', '/on/page.html', '/on/'])
    statuses.push((await ask(url, { headers: { 'Accept-Encoding': 'gzip' } })).status);
  assert.equal(statuses, [403, 404, 200, 200]);
  assert.not.ok(fs.existsSync(`${root}/ran`));
});

test('names stay text, whatever their bytes, and a pipe gets no colour', async () => {
  const { root, ask, text } = site('IndexIgnore *~', { 'www/é\x1b[2J\u009b\n~': '' });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/www/`), Buffer.from('caf\xe9~', 'latin1')]), '');
  const names = (await ask('/')).listing.omitted.map(({ name }) => name);
  assert.equal(names, ['caf\\xe9~', 'é\x1b[2J\u009b\n~']);
  const output = text('/');
  assert.match(output, 'caf\\xe9~  é\\x1b[2J\\xc2\\x9b\\n~');
  assert.not.match(output, /[\x1b\x9b]/);
});

test('long tables are summarised in the text, and whole in the JSON', async () => {
  const lines = Array.from({ length: 600 }, (_, index) => `Redirect /from${index} /to`);
  const { ask, text } = site(lines.join('\n'));
  assert.match(text('/'), /Redirect ×600 +site.conf\n/);
  assert.is(
    (await ask('/')).settings.filter(({ file, state }) => file === 'site.conf' && state === 'in-force').length,
    600,
  );
});

test('a folder has the built-in configuration, and what cannot be explained exits with 1', () => {
  const { root, run } = site('Bogus');
  assert.match(runToEnd([...HTINDEX, 'explain', '/', `${root}/www`]).stdout, '\n200 OK\n');
  for (const [args, message] of [
    [['/'], 'Syntax error on line 1'],
    [['pub'], 'write the URL like'],
    [['/', '--client', 'me'], 'must be an IP address'],
  ]) {
    const { status, stderr } = run(...args);
    assert.is(status, 1);
    assert.match(stderr, message);
  }
});

test.run();
