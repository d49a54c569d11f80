// Goes past each limit of docs/limits.md, in a process whose heap and time are capped.
// Usage: node test/stress/limits.js [WORD], after `npm run build`.
import fs from 'node:fs';
import { ask } from '../support/http.js';
import { HTINDEX, runToEnd, startProcess } from '../support/process.js';
import { writeSite } from '../support/serve.js';

const TIME_CAP_MS = 30_000;
const CAPPED = { env: { NODE_OPTIONS: '--max-old-space-size=512' } };
const MIB = 1024 * 1024;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => `${times(count, make).join('\n')}\n`;
const nested = (depth, open, close) => open.repeat(depth) + close.repeat(depth);
const chain = (count, make) => Object.fromEntries(times(count, (n) => [`${n}.conf`, make(n + 1)]));
const doubling = (count) => `Define v0 xxxxxxxx\n${lines(count, (n) => `Define v${n + 1} \${v${n}}\${v${n}}`)}`;
const macros = (count, uses) =>
  `<Macro m0>\nOptions None\n</Macro>\n${lines(count, (n) => `<Macro m${n + 1}>\n${`Use m${n}\n`.repeat(uses)}</Macro>`)}Use m${count}\n`;
const links = (root) => ['a', 'b'].forEach((name) => fs.symlinkSync('.', `${root}/loop/${name}`));

/** What `configtest` must say, the configuration, further files, and what else to do to the folder. */
const CONFIGURATIONS = {
  'a huge file': [/too large/, 'Include big', { big: '' }, (root) => fs.truncateSync(`${root}/big`, 65 * MIB)],
  'an endless file': [/not a regular file/, 'Include /dev/zero'],
  'millions of lines': [/more than \d+ lines/, 'Include big', { big: 'a\n'.repeat(20_000_000) }],
  'millions of words': [/more than \d+ words/, `AddType a/b ${'a '.repeat(20_000_000)}`],
  'deep sections': [/nested|deep/, nested(10_000, '<IfDefine !a>\n', '</IfDefine>\n')],
  'deep sections across includes': [
    /nested|deep/,
    'Include 0.conf',
    { ...chain(120, (n) => `${'<If true>\n'.repeat(95)}Include ${n}.conf\n${'</If>\n'.repeat(95)}`), '120.conf': '' },
  ],
  'an include cycle': [/include itself/, 'Include httpd.conf\nInclude httpd.conf'],
  'includes that double': [
    /more than \d+ (files|lines)/,
    'Include 0.conf',
    { ...chain(60, (n) => `Include ${n}.conf\n`.repeat(2)), '60.conf': '' },
  ],
  'a folder that links to itself twice': [/more than \d+/, 'IncludeOptional loop', { 'loop/': '' }, links],
  'wildcards through such a folder': [
    /more than \d+/,
    `IncludeOptional loop${'/*'.repeat(35)}/x`,
    { 'loop/': '' },
    links,
  ],
  'deep macros': [/nested more than/, macros(200, 1)],
  'macros that double': [/macros expand to more|more than \d+ lines/, macros(60, 2)],
  'variables that double': [/variables add more/, doubling(60)],
  'a large variable on many lines': [/more than \d+ bytes/, doubling(16) + lines(5000, (n) => `SetEnv a${n} a\${v16}`)],
  'a deep expression': [/nested|deep/, `<If "${'('.repeat(5000)}true${')'.repeat(5000)}">\n</If>`],
  'a long regex': [/longer than/, `RedirectMatch ${'a.'.repeat(50_000)} /`],
  'a deep regex': [/nested|deep/, `<FilesMatch "${nested(5000, '(', ')')}">\n</FilesMatch>`],
};

const COSTLY = '^(?=(a+)+b)';
const rules = (count, rule) => `RewriteEngine On\n${lines(count, () => rule)}`;

/** What the error log must say, the `.htaccess`, and a name to ask for. */
const HTACCESS_FILES = {
  'a huge .htaccess': [/too large/, '#'.repeat(5 * MIB)],
  'a million short lines': [/more than \d+ lines/, 'a\n'.repeat(1_000_000)],
  'a million words': [/more than \d+ words/, `AddType a/b ${lines(500_000, (n) => n).replaceAll('\n', ' ')}`],
  'lines that cost more than their size': [
    /s to apply/,
    lines(49_000, (n) => (n % 2 ? `SetEnv a${n} b` : 'UnsetEnv c')),
  ],
  'macros that double in an .htaccess': [/macros expand to more/, macros(60, 2)],
  'a regex that explodes': [/takes too long/, rules(1, `RewriteRule ${COSTLY} - [F]`), 'a'.repeat(50)],
  'such a regex in a section': [
    /takes too long/,
    `<FilesMatch ${COSTLY}>\nRequire all denied\n</FilesMatch>`,
    'a'.repeat(50),
  ],
  'such a regex in a condition': [
    /takes too long/,
    `<If "%{QUERY_STRING} =~ /${COSTLY}/">\nRequire all denied\n</If>`,
    `?${'a'.repeat(50)}`,
  ],
  'thousands of costly regexes': [/take too long/, rules(9000, `RewriteRule ${COSTLY} - [F]`), 'a'.repeat(17)],
  'rules that start over': [/has reached|took more/, rules(1, 'RewriteRule ^ - [N]')],
  'many rules that start over': [/took more/, `${rules(9000, 'RewriteRule ^zz - [F]')}RewriteRule ^ - [N]`],
  'a path that doubles': [/longer|too long/, rules(60, 'RewriteRule (.*) $1$1')],
  'endless redirects': [/LimitInternalRecursion/, rules(1, 'RewriteRule (.*) /x$1 [L]')],
};

async function tryConfiguration([, text, files, prepare]) {
  const { root } = await writeSite(text, files);
  prepare?.(root);
  const options = { ...CAPPED, timeout: TIME_CAP_MS, killSignal: 'SIGKILL', maxBuffer: 64 * MIB };
  const { status, stderr } = runToEnd([...HTINDEX, 'configtest', '-f', `${root}/httpd.conf`], options);
  return { isRefused: status === 1, said: stderr };
}

async function tryHtaccess([, text, name = 'a.txt']) {
  const conf = 'ErrorLog run/errors\n<Directory />\nAllowOverride All\n</Directory>';
  const site = await writeSite(conf, { 'www/.htaccess': text });
  const server = await startProcess([...site.command, '--workers', '1'], site.port, CAPPED);
  const deadline = setTimeout(() => server.stop('SIGKILL'), TIME_CAP_MS);
  const { status } = await ask(server.origin, `/${name}`).catch(() => ({}));
  clearTimeout(deadline);
  await server.stop();
  return { isRefused: status === 403 || status === 500, said: (await site.lines('run/errors')).join('\n') };
}

for (const [attempt, cases] of [
  [tryConfiguration, CONFIGURATIONS],
  [tryHtaccess, HTACCESS_FILES],
]) {
  for (const [name, spec] of Object.entries(cases).filter(([name]) => name.includes(process.argv[2] ?? ''))) {
    const start = Date.now();
    const { isRefused, said } = await attempt(spec);
    const isClear = isRefused && spec[0].test(said);
    console.log(`${isClear ? 'ok  ' : 'FAIL'} ${name} (${Date.now() - start} ms)`);
    if (isClear) continue;
    console.log(`     ${said.trim().slice(0, 300)}`);
    process.exitCode = 1;
  }
}
