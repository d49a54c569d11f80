// Bundles src/ into dist/. Unbundled, Chevrotain's many small files add half a second to every start.
import fs from 'node:fs';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

function removeOldBundle() {
  fs.mkdirSync('dist', { recursive: true });
  for (const name of fs.readdirSync('dist')) if (name.endsWith('.js')) fs.rmSync(`dist/${name}`);
}

/** The licences of bundled packages have to travel with the bundle. */
function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `# ${folder.split('node_modules/').at(-1)}\n\n${fs.readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
  fs.writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
}

removeOldBundle();
const { metafile } = await build({
  entryPoints: { htindex: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
  metafile: true,
  logLevel: 'warning',
});
writeLicences(Object.keys(metafile.inputs));
