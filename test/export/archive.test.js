import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { crawlBothWays, filesIn, linksIn, pagesIn, read, runExport, tryExport } from '../support/export.js';
import { makeFolder } from '../support/site.js';

/** A member is its content, or `{ target }`. */
function tar(members) {
  const archive = pack();
  for (const [name, member] of Object.entries(members)) {
    if (member.target) archive.entry({ name, type: 'symlink', linkname: member.target });
    else archive.entry({ name }, member);
  }
  archive.finalize();
  return buffer(archive);
}

/** Little-endian fields, from `[bytes, value]` pairs. */
const fields = (...pairs) =>
  Buffer.concat(pairs.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));

function zip(members, encoding = 'utf8') {
  const [files, directory] = [[], []];
  for (const [path, member] of Object.entries(members)) {
    const [name, content] = [Buffer.from(path, encoding), Buffer.from(member.target ?? member)];
    const packed = deflateRawSync(content);
    const mode = member.target ? 0o120777 : 0o100644;
    const common = fields(
      [2, 20],
      [2, 0],
      [2, 8],
      [2, 0],
      [2, 0x21],
      [4, 0],
      [4, packed.length],
      [4, content.length],
      [4, name.length],
    );
    const rest = fields([4, 0], [2, 0], [4, mode << 16], [4, Buffer.concat(files).length]);
    directory.push(Buffer.from('PK\x01\x02\x14\x03'), common, rest, name);
    files.push(Buffer.from('PK\x03\x04'), common, name, packed);
  }
  const [body, index, count] = [Buffer.concat(files), Buffer.concat(directory), Object.keys(members).length];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, index.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, index, end]);
}

const KINDS = { 'a.zip': zip, 'a.tar': tar, 'a.tar.gz': async (members) => gzipSync(await tar(members)) };

for (const [name, make] of Object.entries(KINDS)) {
  test(`${name} is listed like a folder`, async () => {
    const root = makeFolder({
      [name]: await make({
        './pub/süß/x.txt': 'x'.repeat(3000),
        'pub/README.html': '<p>Welcome',
        'closed/.htaccess': 'Require all denied',
        'closed/secret.txt': '',
        latest: { target: 'pub' },
        'pub/loop': { target: '..' },
      }),
    });
    runExport(root, name, '--out', 'out', '--format', 'html,json');
    assert.is((await crawlBothWays(root, 'out/index.html')).filter((path) => path.endsWith('.html')).length, 3);
    assert.match(read(`${root}/out/pub/index.html`), '<p>Welcome');
    assert.equal(
      JSON.parse(read(`${root}/out/index.json`)).map((entry) => entry.name),
      ['latest', 'pub'],
    );
    assert.is(JSON.parse(fs.readFileSync(`${root}/out/pub/süß/index.json`))[0].size, 3000);
    assert.match(runExport(root, name, '--out', 'out', '--format', 'html,json'), /^0 written/);
  });

  test(`no name or link in ${name} leads out`, async () => {
    const root = makeFolder({ 'deep/': '', 'private/secret.txt': '' });
    const members = {
      '../../escape/x': '',
      'a/../../../escape/x': '',
      [`${root}/absolute/x`]: '',
      up: { target: '../private' },
      'up/through/x': '',
      far: { target: `${root}/private` },
      self: { target: 'self' },
    };
    fs.writeFileSync(`${root}/${name}`, await make(members));
    const { status, stderr } = tryExport(root, name, '--out', 'deep/out', '--format', 'text');
    assert.is(status, 2);
    assert.is(stderr.match(/has no safe place/g).length, 3);
    assert.equal(
      filesIn(root).filter((path) => !path.startsWith('deep/out/')),
      [name, 'private/secret.txt'],
    );
    assert.is(read(`${root}/deep/out/index.txt`), `${root.split('/')[1]}/\n`);
  });

  test(`a cut ${name} is an error`, async () => {
    const whole = await make({ 'x.txt': 'x'.repeat(5000) });
    const root = makeFolder({ [name]: whole.subarray(0, whole.length / 2) });
    const { status, stderr } = tryExport(root, name, '--out', 'out');
    assert.is(status, 1);
    assert.match(stderr, /^htindex: cannot read .*\n$/);
  });
}

test('names need not be UTF-8, and files can link below a URL but cannot be copied', () => {
  const root = makeFolder({ 'a.zip': zip({ 'd\xe9/f\xff.txt': '' }, 'latin1') });
  runExport(root, 'a.zip', '--out', 'out', '--files', '/pub/');
  assert.equal(pagesIn(`${root}/out`), ['d\xe9/index.html', 'index.html']);
  assert.ok(linksIn(read(`${root}/out/d\xe9/index.html`)).includes('/pub/d%e9/f%ff.txt'));
  assert.match(tryExport(root, 'a.zip', '--out', 'out', '--files', 'copy').stderr, 'unpack the archive');
});

test.run();
