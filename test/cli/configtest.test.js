import { createHash } from 'node:crypto';
import desCrypt from 'unix-crypt-td-js';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { HTINDEX, runToEnd } from '../support/process.js';
import { makeFolder } from '../support/site.js';

/** Runs htindex in a new folder that holds `files`. In what it prints, the folder is `.`. */
function run(files, ...args) {
  const root = makeFolder(files);
  const { status, stdout, stderr } = runToEnd([...HTINDEX, ...args], { cwd: root });
  return { status, stdout: stdout.replaceAll(root, '.'), stderr: stderr.replaceAll(root, '.') };
}

const check = (conf, files, ...args) => run({ 'httpd.conf': conf, ...files }, '-t', '-f', 'httpd.conf', ...args);

function briefly({ stdout }) {
  return JSON.parse(stdout).map(({ file, line, severity, code }) => `${file}:${line} ${severity} ${code}`);
}

const SITE = 'DocumentRoot www\n<Directory {root}/www>\nAllowOverride Indexes\n</Directory>';

test('configtest and serve show every error, on standard error and without colour', () => {
  const files = { 'httpd.conf': 'Optons None\nKeepAlive maybe' };
  const { status, stdout, stderr } = run(files, 'configtest', '-f', 'httpd.conf');
  assert.equal([status, stdout], [1, '']);
  assert.equal(stderr.match(/(?<=^Syntax error on line )\d/gm), ['1', '2']);
  assert.not.match(stderr, '\x1b');
  assert.is(`${run(files, 'serve', '-f', 'httpd.conf').stderr}2 errors\n`, stderr);
});

test('--format json counts columns in characters, and has nulls where no line is to blame', () => {
  assert.equal(JSON.parse(check('IndexOptions Charset=é FoldersFrist', {}, '--format', 'json').stdout), [
    {
      file: './httpd.conf',
      line: 1,
      column: 24,
      severity: 'error',
      code: 'invalid-argument',
      message: 'IndexOptions: "FoldersFrist" is not a keyword of IndexOptions; did you mean FoldersFirst?',
    },
  ]);
  const missing = run({}, '-t', '-f', 'none.conf', '--offline', '--format', 'json');
  assert.equal([missing.status, briefly(missing)], [1, ['null:null error unreadable-file']]);
  assert.is(check('', {}, '--format', 'json').stdout, '[]\n');
});

test('--format github escapes paths and messages', () => {
  const files = { 'a,b:c': 'Error 100%${X}' };
  const { stdout } = check('Include a,b:c', files, '-C', 'Define X "\r::x"', '--format', 'github');
  assert.match(
    stdout,
    /^::error file=a%2Cb%3Ac,line=1,col=7,endColumn=\d+,title=error-directive::Error: 100%25%0D::x\n$/m,
  );
});

test('--format sarif has relative URIs, and doubles braces', () => {
  const { version, runs } = JSON.parse(check('Include "a b"', { 'a b': 'Error {0}' }, '--format', 'sarif').stdout);
  assert.equal([version, runs[0].tool.driver.rules], ['2.1.0', [{ id: 'error-directive' }]]);
  const region = { startLine: 1, startColumn: 7, endColumn: 10 };
  assert.equal(runs[0].results, [
    {
      ruleId: 'error-directive',
      level: 'error',
      message: { text: 'Error: {{0}}' },
      locations: [{ physicalLocation: { artifactLocation: { uri: 'a%20b' }, region } }],
    },
  ]);
});

test('--strict fails on a warning', () => {
  assert.is(check('ServerAdmin ${UNSET}').status, 0);
  const { status, stderr } = check('ServerAdmin ${UNSET}', {}, '--strict');
  assert.is(status, 1);
  assert.not.match(stderr, 'Syntax OK');
});

test('--htaccess and a named file are checked against the overrides in force', () => {
  const files = { 'www/a/.htaccess': 'IndexIgnore x\nOptions None' };
  const expected = ['./www/a/.htaccess:2 error override-needed'];
  assert.is(check(SITE, files).status, 0);
  assert.equal(briefly(check(SITE, files, '--htaccess', '--offline', '--format', 'json')), expected);
  assert.equal(briefly(check(SITE, files, 'www/a/.htaccess', '--format', 'json')), expected);
  assert.is(run(files, 'configtest', 'www/a/.htaccess').stderr, 'Syntax OK\n');
  assert.is(run({}, 'configtest', '--offline', '.htaccess').status, 1);
});

test('--offline reads on in a copy of a ServerRoot that is not here', () => {
  const files = {
    'conf/httpd.conf': 'ServerRoot /no/such\nInclude conf.d/a.conf\nInclude /no/such/conf.d/b.conf',
    'conf.d/a.conf': 'Listen ${PORT}',
    'conf.d/b.conf': 'KeepAlive maybe',
  };
  assert.equal(briefly(run(files, '-t', '-f', 'conf/httpd.conf', '--offline', '--format', 'json')), [
    './conf/httpd.conf:1 warning missing-folder',
    './conf.d/a.conf:1 warning undefined-variable',
    './conf.d/b.conf:1 error invalid-argument',
  ]);
});

test('-S, -M and -D DUMP_INCLUDES have the layout of Apache', () => {
  const host = (address, lines) => `<VirtualHost ${address}>\n${lines}\n</VirtualHost>\n`;
  const files = {
    'httpd.conf': 'LoadModule dir_module x\nDefine A b\nInclude hosts.conf',
    'hosts.conf':
      host('*:80', 'ServerName a\nServerAlias *.a b') + host('*:80 [::1]:81', 'ServerName c') + 'Include empty.conf',
    'empty.conf': '',
  };
  const dump = (...args) => run(files, ...args, '-f', 'httpd.conf').stdout;
  assert.equal(dump('-S').split('\n').slice(0, 9), [
    'VirtualHost configuration:',
    '[::1]:81               c (./hosts.conf:5)',
    '*:80                   is a NameVirtualHost',
    '         default server a (./hosts.conf:1)',
    '         port 80 namevhost a (./hosts.conf:1)',
    '                 alias b',
    '                 wild alias *.a',
    '         port 80 namevhost c (./hosts.conf:5)',
    'ServerRoot: "."',
  ]);
  assert.match(dump('-t', '-D', 'DUMP_RUN_CFG'), '\nDefine: A=b\n');
  assert.match(dump('-M'), /^Loaded Modules:\n core_module \(static\)\n.*\n dir_module \(shared\)\n$/s);
  assert.is(
    dump('-D', 'DUMP_INCLUDES'),
    'Included configuration files:\n  (*) ./httpd.conf\n    (3) ./hosts.conf\n      (8) ./empty.conf\n',
  );
});

test('an .htaccess error names the dialect that would accept the line', () => {
  const { stderr } = run({ '.htaccess': 'FancyIndexing On' }, 'configtest', '.htaccess');
  assert.match(stderr, /--dialect 1\.3/);
});

test('a template makes use of the options that the plain list ignores', () => {
  const conf = 'DocumentRoot www\nOptions Indexes\nIndexOptions FoldersFirst\n';
  assert.match(check(conf, { 'www/a': '' }).stderr, 'index-options-need-fancy');
  assert.not.match(check(`${conf}IndexTemplate modern`, { 'www/a': '' }).stderr, 'index-options-need-fancy');
});

test('a check follows the pipeline through negotiation and through a password', () => {
  const open = 'DocumentRoot www\n<Directory {root}/www>\nOptions Indexes MultiViews\nAllowOverride All\n</Directory>';
  const codesOf = (conf, files) =>
    JSON.parse(check(conf, files, '--htaccess', '--format', 'json').stdout).map(({ code }) => code);
  const templated = { 'www/theme.tpl': '', 'www/sub/.htaccess': 'IndexTemplate /theme' };
  assert.ok(codesOf(`${open}\nAddType text/html;qs=0 .tpl`, templated).includes('template-unreadable'));

  const login = 'AuthType Basic\nAuthName x\nAuthUserFile users\nRequire valid-user';
  const signedIn = `${open}\nRequestHeader set Authorization "Basic dTpw" early\n<Location />\n${login}\n</Location>`;
  for (const hash of [`{SHA}${createHash('sha1').update('p').digest('base64')}`, desCrypt('p', 'ab')])
    assert.ok(codesOf(signedIn, { users: `u:${hash}\n`, 'www/.htpasswd': '' }).includes('exposed-ht-file'), hash);
});

test.run();
