// Puts a case's site on the disk.
import fs from 'node:fs';
import path from 'node:path';
import { makeFolder, UNPRIVILEGED } from '../support/site.js';

const USUAL_MODULES = ['mpm_prefork', 'access_compat', 'alias', 'authz_core', 'authz_host', 'autoindex', 'dir', 'mime'];
const USUAL_TIME = 1_600_000_000;
const TYPES = `text/plain txt\ntext/html html htm shtml\ntext/css css\ntext/javascript js\nimage/png png\nimage/gif gif
application/gzip gz\napplication/x-tar tar\napplication/pdf pdf\napplication/json json\napplication/xhtml+xml xhtml\n`;

const latin1 = (text) => Buffer.from(text, 'latin1');
const toByte = (_, hex) => String.fromCharCode(parseInt(hex, 16));
const blocksOf = (site, wanted) => site.blocks.filter(({ kind }) => kind === wanted);

export const environmentOf = (site) =>
  Object.fromEntries(blocksOf(site, 'env').map(({ argument }) => argument.split(/=(.*)/s, 2)));

/** The configuration up to the place where a question's own lines go. */
export function configurationOf(site, root, port) {
  const asked = blocksOf(site, 'modules').flatMap(({ argument }) => argument.split(' '));
  const modules = [...USUAL_MODULES, ...asked].filter((name) => !name.startsWith('-') && !asked.includes(`-${name}`));
  const text = [
    `ServerRoot {root}\nServerName files.test:80\nListen 127.0.0.1:${port}\nDocumentRoot www\n`,
    `PidFile run/pid\nErrorLog run/errors\nDefaultRuntimeDir run\n${UNPRIVILEGED}`,
    ...modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so\n`),
    modules.includes('mime') ? 'TypesConfig mime.types\n' : '',
    ...blocksOf(site, 'conf').map(({ body }) => body),
  ];
  return text.join('').replaceAll('{root}', root).replaceAll('{port}', port);
}

function readTreeLine(folder, line) {
  const [name, ...properties] = line.trim().split(/ +/);
  return {
    name: `${folder}/${name.replace(/%(\w\w)/g, toByte)}`,
    ...Object.fromEntries(properties.map((text) => text.split('='))),
  };
}

function entriesOf(site, root) {
  const files = blocksOf(site, 'file').map(({ argument, body }) => ({
    name: argument,
    text: body.replaceAll('{root}', root).replace(/\\x\{(\w\w)\}/g, toByte),
    mode: body.startsWith('#!') ? '755' : undefined,
  }));
  const lines = (body) => body.split('\n').filter(Boolean);
  return [
    ...files,
    ...blocksOf(site, 'tree').flatMap(({ argument, body }) => lines(body).map((line) => readTreeLine(argument, line))),
  ];
}

function create(file, { text, size = 0, to }) {
  fs.mkdirSync(latin1(file.endsWith('/') ? file : path.dirname(file)), { recursive: true });
  if (to) fs.symlinkSync(to, latin1(file));
  else if (text !== undefined) fs.writeFileSync(latin1(file), latin1(text));
  else if (!file.endsWith('/')) {
    fs.writeFileSync(latin1(file), '0123456789'.repeat(400));
    fs.truncateSync(latin1(file), Number(size));
  }
}

function setUsualTimes(file) {
  const isFolder = fs.lstatSync(latin1(file)).isDirectory();
  for (const name of isFolder ? fs.readdirSync(latin1(file), 'latin1') : []) setUsualTimes(`${file}/${name}`);
  fs.lutimesSync(latin1(file), USUAL_TIME, USUAL_TIME);
}

/** Returns the site's folder. */
export function writeSite(site) {
  const root = makeFolder({ 'www/': '', 'run/': '', 'mime.types': TYPES });
  fs.chmodSync(`${root}/run`, 0o777);
  const entries = entriesOf(site, root);
  for (const entry of entries) create(`${root}/${entry.name}`, entry);
  setUsualTimes(root);
  for (const { name, time, mode } of entries) {
    if (time) fs.lutimesSync(latin1(`${root}/${name}`), Number(time), Number(time));
    if (mode) fs.chmodSync(latin1(`${root}/${name}`), parseInt(mode, 8));
  }
  return root;
}
