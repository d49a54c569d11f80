import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, loadSite } from '../support/library.js';

const typeOf = async ({ configuration }) => (await configuration.resolve('/x')).contentType;

test('without LoadModule every module is on; with one, only those named and the built-in ones', async () => {
  const conf = '<IfModule mod_dir.c>\nForceType has/dir\n</IfModule>';
  assert.is(await typeOf(await loadSite(conf)), 'has/dir');
  assert.is(await typeOf(await loadSite(`LoadModule version_module none.so\n${conf}`)), undefined);
  assert.is((await errorsOf('LoadModule alias_module none.so\nDirectoryIndex a'))[0].code, 'module-not-loaded');
});

test('htindex_module is always there', async () => {
  assert.is(
    await typeOf(await loadSite('LoadModule dir_module x\n<IfModule htindex_module>\nForceType a/b\n</IfModule>')),
    'a/b',
  );
});

test('envvars beside the file is read and never run, and the environment wins', async () => {
  const envvars = [
    'export A=one',
    'B="${A}-$C"',
    "export D='$A'",
    'export C=lost',
    'E=$(echo ran)',
    'if x; then',
    '\tA=no',
    'fi',
  ];
  const site = await loadSite('ForceType ${B}/${C}${D}${E}', { envvars: envvars.join('\n') }, { env: { C: 'two' } });
  assert.is(await typeOf(site), 'one-two/two$a${e}');
  assert.equal(
    site.configuration.warnings.map(({ code }) => code),
    ['undefined-variable'],
  );
});

test('an include cycle is one error, even when it branches', async () => {
  const errors = await errorsOf('Include a.conf', { 'a.conf': 'Include a.conf\nInclude a.conf' });
  assert.equal(
    errors.map(({ code }) => code),
    ['include-cycle'],
  );
});

test('variables that double on each line are stopped', async () => {
  const errors = await errorsOf(`Define A x\n${'Define A ${A}${A}\n'.repeat(40)}`);
  assert.is(errors[0].code, 'limit-exceeded');
});

test('a blocklist of 40,000 lines loads, and its last line counts', async () => {
  const lines = Array.from({ length: 40_000 }, (_, index) => `Deny from 10.0.${index >> 8}.${index & 255}`);
  const { configuration } = await loadSite(`<Location />\n${lines.join('\n')}\n</Location>`);
  const statusFor = async (client) => (await configuration.resolve('/x', { client })).status;
  assert.equal([await statusFor('10.0.156.63'), await statusFor('10.0.156.64')], [403, 200]);
});

test.run();
