// Compares our table of directives with `apache2 -L`: names, modules, contexts and override classes.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { OVERRIDE_CLASSES } from '../src/config/directive.ts';
import { overrideClassesOf, whereOf } from '../src/config/scope.ts';
import { CATALOGUE } from '../src/directives/catalogue/index.ts';
import { MODULES } from '../src/directives/index.ts';

const APACHE = '/usr/sbin/apache2';
const MODULE_FOLDER = '/usr/lib/apache2/modules';

/** Others need their symbols. */
const LOADED_FIRST = ['cache', 'dav', 'proxy', 'session', 'slotmem_shm', 'heartmonitor'];

const shipped = fs.readdirSync(MODULE_FOLDER).flatMap((file) => /^mod_(.*)\.so$/.exec(file)?.[1] ?? []);
const processModels = shipped.filter((name) => name.startsWith('mpm_'));

/** Apache takes only one process model at a time. */
function listWith(processModel) {
  const names = new Set([processModel, ...LOADED_FIRST, ...shipped.filter((name) => !processModels.includes(name))]);
  const folder = fs.mkdtempSync(`${os.tmpdir()}/htindex-`);
  const loads = Array.from(names, (name) => `LoadModule ${name}_module ${MODULE_FOLDER}/mod_${name}.so\n`);
  try {
    fs.writeFileSync(`${folder}/httpd.conf`, `ServerName localhost\nErrorLog errors\n${loads.join('')}`);
    return execFileSync(APACHE, ['-d', folder, '-f', 'httpd.conf', '-L'], { encoding: 'utf8' });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function readEntry(text) {
  const [, name, sourceFile] = /^(\S+) \((.*)\)/.exec(text);
  const [, place] = /Allowed in \*\.conf (anywhere|only inside|only outside)/.exec(text);
  const classes = /when AllowOverride (.*)/.exec(text)?.[1] ?? '';
  const override = OVERRIDE_CLASSES.filter((one) => classes.includes(one) || classes === "isn't None");
  return { name, sourceFile, placement: `${place}; override ${override.join(' ') || 'none'}` };
}

/** `-L` does not tell the main server from a virtual host. */
const PLACES = { global: 'only outside', server: 'only outside', directory: 'only inside', anywhere: 'anywhere' };

function placementOf(directive) {
  const override = OVERRIDE_CLASSES.filter((one) => overrideClassesOf(directive).includes(one));
  return `${PLACES[whereOf(directive)]}; override ${override.join(' ') || 'none'}`;
}

const sourceFileOf = (module) => module.sourceFile ?? `mod_${module.name}.c`;
const isSameName = (a, b) => a.toLowerCase() === b.toLowerCase();
const find = (module, name) => Object.entries(module.directives).find(([own]) => isSameName(own, name))?.[1];

function compare({ name, sourceFile, placement }) {
  const module = MODULES.find((one) => sourceFileOf(one) === sourceFile);
  if (!module) return `${sourceFile}: we have no such module`;
  // What is always on here may be in any module that is always on.
  const directive = [module, ...MODULES.filter((one) => one.builtIn)].map((one) => find(one, name)).find(Boolean);
  if (!directive) return `${name}: missing from ${module.name}`;
  const ours = placementOf(directive);
  return ours === placement ? undefined : `${name}: Apache has "${placement}", and we have "${ours}"`;
}

/** A directive that we declare in one of Apache's modules, and that Apache has neither there nor in its manual. */
function strays(entries) {
  return MODULES.filter((module) => module.name in CATALOGUE && !module.builtIn).flatMap((module) =>
    Object.keys(module.directives)
      .filter((name) => !entries.some((one) => isSameName(one.name, name) && one.sourceFile === sourceFileOf(module)))
      .filter((name) => !CATALOGUE[module.name].split(/\s+/).includes(name))
      .map((name) => `${name}: not one of the directives of Apache's ${module.name}`),
  );
}

const texts = new Set(processModels.flatMap((model) => listWith(model).split(/^(?=\S+ \(\S+\.c\)$)/m)));
const entries = Array.from(texts, readEntry);
const problems = new Set([
  ...shipped.filter((name) => !MODULES.some((module) => module.name === name)).map((name) => `${name}: no such module`),
  ...entries.flatMap((entry) => compare(entry) ?? []),
  ...strays(entries),
]);
for (const problem of problems) console.error(problem);
console.log(`${entries.length} directives of Apache compared, ${problems.size} differences`);
process.exitCode = problems.size > 0 ? 1 : 0;
