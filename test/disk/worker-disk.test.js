import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { fillerOf } from '../../src/disk/disk.ts';
import { FileTable } from '../../src/disk/file-table.ts';
import { localDisk } from '../../src/disk/local-disk.ts';
import { isYoungStamp } from '../../src/disk/stamp.ts';
import { createWorkerDisk } from '../../src/disk/worker-disk.ts';
import { eventually } from '../support/process.js';
import { makeFolder } from '../support/site.js';

const test = suite("a worker's disk");
const start = process.cwd();
test.after.each(() => process.chdir(start));

const onDisk = (path) => Buffer.from(path, 'latin1');
const PLAIN = ['file', 'old', 'folder', 'link', 'broken', 'loop', 'pipe', 'missing'];
const UTF8 = 'caf\xc3\xa9';

function folderOfEveryKind(name) {
  const root = makeFolder({ 'all/file': 'text', 'all/old': '', 'all/folder/': '', 'all/café': 'accent' });
  fs.utimesSync(`${root}/all/old`, 1.000_001, 1_000_000_000.123_456);
  for (const [link, target] of Object.entries({ link: 'file', broken: 'none', loop: 'loop' }))
    fs.symlinkSync(target, `${root}/all/${link}`);
  execFileSync('mkfifo', [`${root}/all/pipe`]);
  fs.renameSync(`${root}/all`, onDisk(`${root}/${name}`));
  return `${root}/${name}/`;
}

function filled(disk, folder, names) {
  const table = new FileTable(folder, names);
  fillerOf(disk, table)((fillRow) => names.forEach((_, row) => fillRow(row)));
  return [...table.cells];
}

test('stat and lstat answer as those of the local disk, errors included', () => {
  const folder = folderOfEveryKind('plain');
  const disk = createWorkerDisk();
  for (const name of [...PLAIN, UTF8, 'file/below', 'file\0rest', 'x'.repeat(300)]) {
    for (const call of ['stat', 'lstat']) assert.equal(disk[call](folder + name), localDisk[call](folder + name), name);
  }
});

test('a relative path starts from where the process was', () => {
  process.chdir(makeFolder({ flag: 'set' }));
  const disk = createWorkerDisk();
  assert.equal([disk.stat('flag').size, disk.lstat('flag').size, disk.list('.')], [3, 3, ['flag']]);
});

// macOS takes no name that is not UTF-8.
for (const name of process.platform === 'linux' ? ['plain', UTF8, 'caf\xe9'] : ['plain']) {
  test(`a table of the folder ${encodeURI(name)} is filled as by the local disk, which leaves the folder again`, () => {
    const folder = folderOfEveryKind(name);
    const disk = createWorkerDisk();
    for (const names of [PLAIN, [...PLAIN, UTF8]]) {
      const cells = filled(disk, folder, names);
      assert.equal(cells, filled(localDisk, folder, names));
      assert.equal(cells.slice(0, 2), [1, 'text'.length]);
    }
    assert.is(process.cwd(), '/');
  });
}

test('a stat is shared within one moment and no longer, and never for a file that each request opens', async () => {
  const root = makeFolder({ small: '', large: Buffer.alloc(100_000) });
  await eventually(() => !isYoungStamp(localDisk.stat(`${root}/large`)), 'the stamps to age');
  const disk = createWorkerDisk();
  const sizes = () => ['small', 'large'].map((name) => disk.stat(`${root}/${name}`).size);
  let within;
  disk.atOneMoment(() => {
    sizes();
    for (const name of ['small', 'large']) fs.writeFileSync(`${root}/${name}`, 'new');
    within = sizes();
  });
  assert.equal(
    [within, sizes()],
    [
      [0, 3],
      [3, 3],
    ],
  );
});

test.run();
