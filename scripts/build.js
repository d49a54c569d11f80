// Bundles src/ into dist/. Unbundled, Chevrotain's many small files add half a second to every start.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';
import { CHEVROTAIN, leavingOut, quickChevrotain } from './build/trim.js';

const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

function removeOldBundle() {
  fs.mkdirSync('dist', { recursive: true });
  for (const name of fs.readdirSync('dist')) if (/\.(js|cache)$/.test(name)) fs.rmSync(`dist/${name}`);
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

const product = {
  ...common,
  external: Object.keys(dependencies),
  define: {
    IS_BUNDLED: 'true',
    HASH_WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    XSLT_WORKER_SOURCE: JSON.stringify(xsltWorker.outputFiles[0].text),
  },
};

removeOldBundle();
const library = await build({ ...product, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });

/** A program is one function, which src/cli/program-loader.ts compiles and calls. */
async function buildProgram(name, entryPoint, { define, ...options }) {
  const result = await build({
    ...product,
    entryPoints: [entryPoint],
    format: 'cjs',
    write: false,
    define: { ...product.define, 'import.meta.url': '__filename', ...define },
    plugins: [quickChevrotain],
    supported: { 'dynamic-import': false },
    // The text is read at every start.
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    ...options,
  });
  const { text } = result.outputFiles[0];
  if (/[^\0-\x7f]/.test(text)) throw new Error(`${name}.js is not in ASCII`);
  const checksum = createHash('sha256').update(text).digest('hex');
  fs.writeFileSync(`dist/${name}.js`, `// ${checksum}\n(function (require, __filename) {${text}})`);
  return result;
}

const program = await buildProgram('program', 'src/cli/main.ts', {});

/** A check runs no handler and no filter. The grammars are validated by the tests. */
const NOT_FOR_A_CHECK = [
  'src/directives/autoindex/handler.ts',
  'src/directives/autoindex/render-once.ts',
  'src/directives/autoindex-xslt/handler.ts',
  'src/directives/cgi/handler.ts',
  'src/directives/include/page.ts',
  'src/directives/include/render.ts',
  'src/directives/include/variables.ts',
  'src/directives/index-formats/list.ts',
  'src/directives/index-template/handler.ts',
  'src/directives/index-template/render-folder.ts',
  'src/directives/info/page.ts',
  'src/directives/negotiation/map-handler.ts',
  'src/directives/status/page.ts',
  'src/render/formats/html-to-text.ts',
  `${CHEVROTAIN}/parse/cst/cst_visitor.js`,
  `${CHEVROTAIN}/parse/grammar/checks.js`,
  `${CHEVROTAIN}/parse/grammar/follow.js`,
  `${CHEVROTAIN}/scan/reg_exp.js`,
  `${CHEVROTAIN}/scan/reg_exp_parser.js`,
];

// It also gives up the names that stack traces would show.
await buildProgram('checker', 'src/cli/checker.ts', {
  define: { HASH_WORKER_SOURCE: '""', XSLT_WORKER_SOURCE: '""' },
  external: product.external.filter((name) => name !== 'unix-crypt-td-js'),
  plugins: [quickChevrotain, leavingOut(NOT_FOR_A_CHECK)],
  minify: true,
});

// As CommonJS, the launcher spares Node the start of its loader for ES modules.
await build({ ...common, entryPoints: ['src/cli/launcher.ts'], outfile: 'dist/htindex.cjs', format: 'cjs' });
fs.writeFileSync('dist/htindex.js', "#!/usr/bin/env node\nimport './htindex.cjs';\n", { mode: 0o755 });

writeLicences([library, program, worker, xsltWorker, media].flatMap(({ metafile }) => Object.keys(metafile.inputs)));

// This needs a Node of its own, with no flags and no loader.
const precompile = await build({
  ...common,
  entryPoints: ['scripts/build/precompile.js'],
  format: 'cjs',
  write: false,
});
for (const name of ['program', 'checker']) {
  execFileSync(process.execPath, ['-', 'configtest', '-f', 'scripts/build/warm-up.conf'], {
    input: precompile.outputFiles[0].text,
    env: { ...process.env, NODE_OPTIONS: '', PROGRAM: name },
    stdio: 'pipe',
  });
}
