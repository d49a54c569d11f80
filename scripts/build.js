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

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
};

// Workers are built into the program as text: once root is given up, their files might be unreadable.
const buildWorker = (file) =>
  build({ ...common, entryPoints: [file], format: 'cjs', mainFields: ['module', 'main'], minify: true, write: false });

const worker = await buildWorker('src/directives/authn-file/hashing/worker.ts');
const xsltWorker = await buildWorker('src/directives/autoindex-xslt/engine/worker.ts');

// The worker for images and audio is too large for that, so its file is read at the start.
const media = await build({
  ...common,
  entryPoints: ['src/directives/index-template/facts/media/worker.ts'],
  outfile: 'dist/media-worker.cjs',
  format: 'cjs',
  minify: true,
});

removeOldBundle();
const { metafile } = await build({
  ...common,
  entryPoints: { htindex: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  external: Object.keys(dependencies),
  define: {
    HASH_WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    XSLT_WORKER_SOURCE: JSON.stringify(xsltWorker.outputFiles[0].text),
  },
});
writeLicences(Object.keys({ ...metafile.inputs, ...worker.metafile.inputs, ...media.metafile.inputs }));
