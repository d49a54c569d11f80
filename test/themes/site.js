// A folder for each shipped template, to be served with the built-in configuration.
import fs from 'node:fs';
import { makeFolder } from '../support/site.js';

export const TEMPLATES = ['modern', 'gallery', 'tree'];

/** It would run if it were taken for markup, or for part of an attribute, a comment or a script. */
export const HOSTILE = `"'--><img src=x onerror=document.title=1>&amp;\${x}<%a%>`;

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><circle r="2"/></svg>';

const CONTENTS = {
  'docs/deep/Résumé.txt': 'x',
  'docs/guide.txt': 'xx',
  'big.zip': 'x'.repeat(1536),
  'photo.svg': PICTURE,
  'v10.txt': 'x',
  'v9.txt': 'xxx',
};

export function makeThemedSite(more = {}) {
  const files = { ...more };
  for (const template of TEMPLATES) {
    files[`${template}/.htaccess`] = `IndexTemplate ${template}`;
    files[`${template}/empty/`] = '';
    files[`${template}/odd/${HOSTILE}/${HOSTILE}.svg`] = PICTURE;
    files[`${template}/odd/${HOSTILE}/${HOSTILE}/${HOSTILE}`] = '';
    files[`${template}/told/HEADER.html`] = '<p>Above</p>';
    files[`${template}/told/README.html`] = '<p>Below <input></p>';
    for (const [name, content] of Object.entries(CONTENTS)) files[`${template}/files/${name}`] = content;
  }
  const root = makeFolder(files);
  for (const template of TEMPLATES) fs.utimesSync(`${root}/${template}/files/v9.txt`, 1e9, 1e9);
  return root;
}
