// Any bytes give a tree or diagnostics. For a longer run: FUZZ_SEED=7 FUZZ_SCALE=100 npm test -- fuzz
import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { usageOf } from '../../src/config/args.ts';
import { formatDiagnostic } from '../../src/config/diagnostic.ts';
import { parseHtaccess } from '../../src/config/htaccess.ts';
import { loadConfig } from '../../src/config/load.ts';
import { NO_OVERRIDES } from '../../src/config/scope.ts';
import { MODULES } from '../../src/directives/index.ts';
import { DiskError } from '../../src/disk/disk.ts';
import { parseCondition, parseString } from '../../src/parser/expression/parse.ts';
import { ExpressionSyntaxError } from '../../src/parser/expression/tree.ts';
import { parseConfig } from '../../src/parser/parse.ts';
import { faultsIn } from '../../src/parser/tree.ts';
import { compileRegex } from '../../src/text/pcre/compile.ts';
import { RegexSyntaxError, RegexTimeout } from '../../src/text/pcre/regex.ts';
import { SEEDED, stringOf } from '../support/property.js';

const { FUZZ_SEED = SEEDED.seed, FUZZ_SCALE = 1 } = process.env;

const check = (arbitrary, holds, runs = SEEDED.numRuns, seed = 0) =>
  fc.assert(fc.property(arbitrary, holds), { seed: Number(FUZZ_SEED) + seed, numRuns: runs * Number(FUZZ_SCALE) });

const CONFIG_PIECES = [
  ...' \t\n\r\0"\'\\<>/#$%{}[]()*?=:,;|!~+-.&^@\xa0\xff',
  ...['\\\n', '""', '${', '${X}', '%{', '$1', '%1', '..', '\xef\xbb\xbf', '\xff\xfe', 'expr=', 'env=', '/site/'],
  ...['0', '-1', '1e999', '4294967296', '9'.repeat(30), 'On', 'None', 'All', '__proto__', 'constructor', 'toString'],
];
const STRUCTURE_PIECES = [
  ...[
    'Directory /',
    'Files a',
    'If true',
    'Else',
    'IfDefine !X',
    'Limit GET',
    'RequireAll',
    'VirtualHost *',
    'Macro M $a',
  ].flatMap((tag) => [`<${tag}>\n`, `</${tag.split(' ')[0]}>\n`]),
  ...['Use M $a\n', 'Define X ${X}${X}\n', 'Include httpd.conf\n', 'Include *\n', 'Require all granted\n'],
];
const EXPRESSION_PIECES = [
  ...' ()!\'"\\{},.$%:/#\n\xe9',
  ...'true && || == =~ -eq -in -f -R -ipmatch in 1 $1 %{ %{HTTP_HOST} %{req: req( tolower( /a/i m#( constructor'.split(
    ' ',
  ),
];
const REGEX_PIECES = [
  ...'ab.^$|()[]{}*+?\\-,12\n\xe9',
  ...'(?: (?= (?<= (?<! (?> (?| (?i) (?x) (?<n> (?P=n) (?1) (?R) (?( (?# (*F) [^ [:alpha:] {2,} {9999}'.split(' '),
  ...'1 b d g{-1} k<n> K Q E R x{ p{L} c 0'.split(' ').map((escape) => `\\${escape}`),
];

const anyBytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((bytes) => Buffer.from(bytes).toString('latin1'));
const noise = (pieces) => fc.oneof(anyBytes, stringOf(pieces, 6), stringOf(pieces, 40));

/** One of `texts`, with up to three stretches cut out, repeated or replaced by one of `pieces`. */
function mutationsOf(texts, pieces, keptStart = 0) {
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3, 999), fc.constantFrom(undefined, '', ...pieces));
  const apply = (text, [place, length, piece]) => {
    const at = keptStart + (place % Math.max(1, text.length - keptStart + 1));
    return text.slice(0, at) + (piece ?? text.slice(at, at + length).repeat(3)) + text.slice(at + length);
  };
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(edit, { maxLength: 3 }))
    .map(([text, edits]) => edits.reduce(apply, text));
}

const CASES = new URL('../apache/cases/', import.meta.url);
const RECORDED_LINES = fs
  .readdirSync(CASES)
  .sort()
  .flatMap((name) => fs.readFileSync(new URL(name, CASES), 'latin1').split('\n'))
  .map((line) => line.replace(/^\?? */, '').replaceAll('{root}', '/site'));

/** A directive's lines in the recorded cases, and lines made from its usage. */
function linesOf(name, { args }) {
  const usage = usageOf(args).replace(/[[\]]|\.\.\./g, '');
  const made = [usage.replace(/\|\S*/g, ''), usage.replace(/\S*\|/g, ''), usage.replace(/\S+/g, '1')];
  const lines = made.map((words) => `${name} ${words}${name.startsWith('<') ? '>' : ''}`);
  return [...new Set([...lines, ...RECORDED_LINES.filter((line) => line.startsWith(`${name} `))])];
}

/** A disk with one folder and one file, so that a stray path reaches nothing on this machine. */
function diskWith(text) {
  const content = Buffer.from(text, 'latin1');
  const kinds = new Map([
    ['/site', 'directory'],
    ['/site/', 'directory'],
    ['/site/httpd.conf', 'file'],
  ]);
  const missing = new DiskError('ENOENT');
  const stat = (path) =>
    kinds.has(path) ? { kind: kinds.get(path), size: content.length, device: 1, inode: path.length } : missing;
  const readSync = (from, length) => content.subarray(from, from + length);
  return {
    stat,
    lstat: stat,
    list: (path) => (kinds.get(path) === 'directory' ? ['httpd.conf'] : missing),
    open: (path) => (kinds.has(path) ? { info: stat(path), readSync, close() {} } : missing),
  };
}

const ALL_LOADED = MODULES.map((module) => ({ ...module, builtIn: true }));
const ALL_RIGHTS = {
  ...NO_OVERRIDES,
  classes: ['AuthConfig', 'FileInfo', 'Indexes', 'Limit', 'Options'],
  directives: [],
};

const load = (text) =>
  loadConfig({ file: '/site/httpd.conf', disk: diskWith(text), modules: ALL_LOADED, variables: new Map() });

/** Loads `text` as the main file and as an `.htaccess`. Every diagnostic must be fit to show. */
function loadEverywhere(text) {
  const { environment, diagnostics } = load(text);
  const all = [...diagnostics, ...parseHtaccess(environment, '/site/.htaccess', text, ALL_RIGHTS).diagnostics];
  for (const diagnostic of all) assert.ok(diagnostic.code && diagnostic.message && formatDiagnostic(diagnostic));
}

/** Undefined if `attempt` throws an error of the one class that it may. */
function unless(Refusal, attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const configurations = fc.oneof(
  noise([...CONFIG_PIECES, ...STRUCTURE_PIECES]),
  stringOf(STRUCTURE_PIECES, 20).chain((text) => mutationsOf([text], CONFIG_PIECES)),
);

test('the configuration parser gives a tree for any bytes', () => {
  check(configurations, (text) => {
    for (const fault of faultsIn(parseConfig(text))) assert.ok(fault.message);
  });
});

test('the loader gives diagnostics for any bytes', () => check(configurations, loadEverywhere, 100));

test('the loader gives diagnostics for mutations of every directive, in every place', () => {
  const declared = new Map(MODULES.flatMap((module) => Object.entries(module.directives)));
  assert.ok(declared.size > 500);
  for (const [index, [name, directive]] of [...declared].entries()) {
    const close = name.startsWith('<') ? `\n</${name.slice(1)}>\n` : '\n';
    const lines = fc.array(mutationsOf(linesOf(name, directive), CONFIG_PIECES, name.length + 1), {
      minLength: 4,
      maxLength: 8,
    });
    const everywhere = (body) =>
      `${body}<Directory /site>\n${body}</Directory>\n<VirtualHost *>\n${body}</VirtualHost>\n`;
    const runs = directive.support === 'implemented' ? 2 : 1;
    check(
      lines.map((some) => everywhere(some.join(close) + close)),
      loadEverywhere,
      runs,
      index,
    );
  }
});

test('an expression is a tree or a syntax error, and the loader takes either', () => {
  const recorded = RECORDED_LINES.flatMap((line) => /^<If "(.*)">$/.exec(line)?.[1] ?? []);
  const expressions = fc.oneof(noise(EXPRESSION_PIECES), mutationsOf(recorded, EXPRESSION_PIECES));
  const { environment } = load('');
  check(
    expressions,
    (text) => {
      const [condition] = [parseCondition, parseString].map((parse) =>
        unless(ExpressionSyntaxError, () => parse(text)),
      );
      const quoted = text.replace(/["\\]/g, '\\$&');
      const lines = `<If "${quoted}">\n</If>\nHeader set A "expr=${quoted}"`;
      const { diagnostics } = parseHtaccess(environment, '/site/.htaccess', lines, ALL_RIGHTS);
      if (!condition && /^[ -~]+$/.test(text)) assert.ok(diagnostics.length > 0);
    },
    1000,
  );
});

test('a pattern compiles or is a syntax error, and then matches or runs out of time', () => {
  const recorded = RECORDED_LINES.flatMap((line) => /^(?:RewriteRule|\w+Match) (\S+)/.exec(line)?.[1] ?? []);
  const patterns = fc.oneof(noise(REGEX_PIECES), mutationsOf(recorded, REGEX_PIECES));
  check(
    fc.tuple(patterns, fc.boolean(), stringOf([...'aab/1\n\xe9'], 30)),
    ([source, ignoreCase, subject]) => {
      const regex = unless(RegexSyntaxError, () => compileRegex(source, { ignoreCase }));
      const match = unless(RegexTimeout, () => regex?.exec(subject));
      if (match) assert.ok(subject.startsWith(match.groups[0], match.index));
    },
    1000,
  );
});

test.run();
