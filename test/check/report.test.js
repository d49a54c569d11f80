import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { toFindings } from '../../src/check/report/findings.ts';
import { FORMATS } from '../../src/check/report/formats.ts';
import { forgiveLacks } from '../../src/check/report/offline.ts';
import { formatText } from '../../src/check/report/text.ts';
import { toRegex } from '../../src/config/args.ts';
import { loadLocalConfig } from '../../src/server/load.ts';
import { toUnicode } from '../../src/text/bytes.ts';
import { makeFolder } from '../support/site.js';

function load(conf, files) {
  const root = makeFolder({ 'httpd.conf': conf, ...files });
  return { root, config: loadLocalConfig(`${root}/httpd.conf`, { env: {} }) };
}

function report(conf, files) {
  const { root, config } = load(conf, files);
  return toUnicode(formatText(toFindings(config.diagnostics, config), false).join('\n')).replaceAll(`${root}/`, '');
}

const errorLines = (conf) => (report(conf).match(/(?<=^Syntax error on line )\d+/gm) ?? []).map(Number);

/** The rows of the first frame, without their gutter. */
const frame = (conf) => report(conf).match(/(?<=^ +\d* \| ).*/gm);

test('an error has its line, a frame, the include chain and a way out', () => {
  assert.equal(report('\nInclude a', { a: 'Include b', b: 'Options +Indexs' }).split('\n').toSpliced(1, 1), [
    'Syntax error on line 1 of b:',
    '  1 | Options +Indexs',
    '    |          ^^^^^^',
    '    = included from a:1',
    '    = included from httpd.conf:2',
    '    = help: did you mean Indexes?',
    '',
  ]);
});

test('the carets stand under the word, whatever comes before it', () => {
  assert.equal(frame('\tKeepAlive\tx'), ['    KeepAlive    x', '                 ^']);
  assert.equal(frame('ServerAdmin 日本é x'), ['ServerAdmin 日本é x', '                  ^']);
  assert.equal(frame('ServerAdmin \x01 \x01'), ['ServerAdmin \\x01 \\x01', '                 ^^^^']);
  assert.equal(frame('Options \\\r\n x \\\r\n Indexes'), ['Options \\', ' x \\', ' ^', ' Indexes']);
  assert.equal(frame('Define V x\nKeepAlive ${V}'), ['KeepAlive ${V}', '          ^^^^']);
  assert.equal(frame('<Macro M $a>\nKeepAlive $a\n</Macro>\nUse M x'), ['KeepAlive x', '          ^']);
  const [text, carets] = frame(`Options ${'Indexes '.repeat(999)}bad ${'Indexes '.repeat(999)}`);
  assert.ok(text.length < 110);
  assert.is(text.slice(carets.indexOf('^'), carets.length), 'bad');
});

test('each kind of mistake has its way out', () => {
  const core = 'LoadModule authz_core_module lib/mod_authz_core.so\n';
  const ways = {
    'DocumnetRoot /': 'did you mean DocumentRoot?',
    '<Locaton />\n</Locaton>': 'did you mean <Location>?',
    'IndexOptions -NameWdth=3': 'did you mean -NameWidth=3?',
    '<Files a>\nRequire vaild-user\n</Files>': 'did you mean valid-user?',
    [`${core}<Files a>\nRequire ip ::1\n</Files>`]: 'add "LoadModule authz_host_module lib/mod_authz_host.so"',
    [`${core}RewriteEngine On`]: 'add "LoadModule rewrite_module lib/mod_rewrite.so"',
    'LockFile x': 'Apache 2.4 has Mutex',
  };
  for (const [conf, way] of Object.entries(ways)) assert.match(report(conf), way);
  for (const conf of ['Zzzzzz', 'IndexOptions namewidth=1']) assert.not.match(report(conf), 'help:');
});

test('one mistake is one error', () => {
  const mistakes = {
    '<Directroy />\nRequire all denied\n</Directory>': [3],
    '<VirtualHost *>\n<Directory />\n<Directory /a>\n</Directory>\nServerName a\n</VirtualHost>': [6],
    'AllowOverride None\nRequire all denied\n</Directory>': [3],
    'LoadModule dir_module x\nRewriteEngine On\nRewriteRule a b\nRewriteRule c d': [2],
    '<Macro M $a>\nKeepAlive x\n</Macro>\nUse M 1\nUse M 2': [1],
    '<IfModul other>\nOtherDirective\n</IfModul>': [1],
  };
  for (const [conf, lines] of Object.entries(mistakes)) assert.equal(errorLines(conf), lines, conf);
});

test('the body of a rejected section is checked in the scope that was meant', () => {
  assert.equal(errorLines('<Directory a b>\nRequire all denied\nServerName a\n</Directory>'), [1, 3]);
  assert.equal(errorLines('<VirtualHst *>\nServerAlias a\nKeepAlive x\n</VirtualHst>'), [1, 3]);
});

test('offline, only what another machine may have is forgiven', () => {
  const errors = (conf) => {
    const { config } = load(conf);
    assert.ok(
      config.diagnostics.some(({ severity }) => severity === 'error'),
      conf,
    );
    return forgiveLacks(config.diagnostics, config).filter(({ severity }) => severity === 'error').length;
  };
  const forgiven = [
    'DocumentRoot /no/such\nErrorLog /no/such/log\nCustomLog /no/such/log common\nDefaultRuntimeDir /no/such',
    'SSLCertificateFile /no/such.pem\nUser no-such-user',
    'Define P ${PORT}\nListen ${P}',
    'LoadModule dir_module x\nInclude modules/*.load\nRewriteEngine On\nUse Elsewhere',
  ];
  for (const conf of forgiven) assert.is(errors(conf), 0, conf);
  const kept = [
    'Optons ${A}',
    'Options Indexs ${A}',
    'LoadModule dir_module x\nRewriteEngine On',
    'SSLCertificateFile',
  ];
  for (const conf of kept) assert.is(errors(conf), 1, conf);
});

test('any text gives a report, whose only control characters are its colours', () => {
  const pieces = [
    'Options ',
    '<Files ',
    '</Files>',
    '<',
    '>',
    '"',
    '\\\n',
    '\n',
    '\r',
    '\t',
    ' ',
    '\x1b',
    '日',
    '${',
    '}',
    'a',
  ];
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
    const config = loadLocalConfig('/dev/null', { after: [parts.join('')] });
    const findings = toFindings(config.diagnostics, config);
    for (const line of formatText(findings, true))
      assert.not.match(line.replace(/\x1b\[[\d;]+m/g, ''), /[\0-\x08\n-\x1f]/);
    for (const { column } of JSON.parse(FORMATS.json(findings))) assert.ok(column >= 1);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('RegexDefaultOptions ends with its configuration', () => {
  load('RegexDefaultOptions +ICASE\nRedirectMatch ( /');
  assert.is(toRegex('a').test('A'), false);
});

test.run();
