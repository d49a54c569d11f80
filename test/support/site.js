// Temporary folders for tests.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const isRoot = process.getuid() === 0;

/** Lines that keep a server started by root from serving as root. */
export const UNPRIVILEGED = isRoot ? 'User #65534\nGroup #65534\n' : '';

const folders = [];

function remove(folder) {
  // A case may have made a folder that cannot be entered.
  fs.chmodSync(folder, 0o700);
  for (const entry of fs.readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })) {
    const inner = Buffer.concat([Buffer.from(folder), Buffer.from('/'), entry.name]);
    if (entry.isDirectory()) remove(inner);
    else fs.unlinkSync(inner);
  }
  fs.rmdirSync(folder);
}

process.on('exit', () => folders.forEach(remove));

/** A new folder that holds `files` (path to content; `{root}` stands for the folder), removed when the tests end. */
export function makeFolder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'htindex-')));
  folders.push(root);
  fs.chmodSync(root, 0o755);
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (!name.endsWith('/'))
      fs.writeFileSync(file, typeof content === 'string' ? content.replaceAll('{root}', root) : content);
  }
  return root;
}
