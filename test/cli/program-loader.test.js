import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheFile, loadProgram } from '../../src/cli/program-loader.ts';
import { HTINDEX } from '../support/process.js';

const [node, launcher] = HTINDEX;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'htindex-loader-'));
const cache = cacheFile(folder, 'program');
const checksum = (text) => createHash('sha256').update(text).digest('hex');
const write = (body) =>
  fs.writeFileSync(`${folder}/program.js`, `// ${checksum(body)}\n(function (require) { ${body} })`);
const launch = () => execFileSync(node, [`${folder}/htindex.cjs`], { encoding: 'utf8', env: {} });

function precompile(body) {
  write(body);
  fs.writeFileSync(cache, loadProgram(folder, 'program').createCache());
}

test.before(() => fs.copyFileSync(launcher, `${folder}/htindex.cjs`));
test.after(() => fs.rmSync(folder, { recursive: true }));

test('the build leaves code that this Node takes', () => {
  for (const name of ['program', 'checker']) assert.ok(loadProgram(path.dirname(launcher), name).isPrecompiled, name);
});

test('without a cache the program runs, and writes none', () => {
  write('console.log(require("node:net").isIP("::1"))');
  assert.is(launch(), '6\n');
  assert.equal(fs.readdirSync(folder).sort(), ['htindex.cjs', 'program.js']);
});

test('the cache of another source is not used, even if the two have one length', () => {
  precompile('console.log("old")');
  write('console.log("new")');
  assert.is(launch(), 'new\n');
});

test('a cache that is cut short or holds no code is not used', () => {
  precompile('console.log("fine")');
  const whole = fs.readFileSync(cache);
  for (const damaged of [whole.subarray(0, 0), whole.subarray(0, -9), whole.subarray(9)]) {
    fs.writeFileSync(cache, damaged);
    assert.is(launch(), 'fine\n');
  }
});

test.run();
