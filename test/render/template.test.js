import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileTemplate } from '../../src/directives/index-template/compile.ts';
import { renderTemplate } from '../../src/render/template/template.ts';
import { each, echo } from '../directives/index-template/support.js';

const LIMITS = { steps: Infinity, outputBytes: Infinity, seconds: Infinity, treeEntries: Infinity };
const FILE = { kind: 'file', name: 'a.png', size: 1, contentType: 'image/png', icon: '/icons/i.svg' };

/** Holds a file, and a folder like itself. */
const directory = {
  listing: {
    path: '/pub/x/',
    entries: [{ kind: 'parent', name: '/pub/' }, FILE, { kind: 'directory', name: 'd/' }],
    view: { flags: 0, column: 'N', keptArguments: '' },
    appearance: {},
  },
  open: async () => directory,
};

async function render(text, options) {
  const pieces = [];
  const data = { directory, limits: LIMITS, isAbandoned: () => false, thumbnailQuery: () => 'small', ...options };
  await renderTemplate(
    compileTemplate('/t', () => text, Infinity),
    data,
    (piece) => void pieces.push(piece),
  );
  return Buffer.concat(pieces).toString();
}

test('an export maps every link, thumbnails too, and has no sort links', async () => {
  const mapLink = (url, kind) => ({ folder: `${url}index.html`, icon: `..${url}`, file: url })[kind];
  const row = `${echo('href')} ${echo('icon_url')} ${echo('thumbnail')};`;
  const text = `${echo('parent_href')} ${echo('sort_name_href')}${each('breadcrumbs', `${echo('href')} `)}${each('entries', row)}`;
  assert.is(
    await render(text, { isExport: true, mapLink, top: '/pub/' }),
    '../index.html ../index.html ./index.html a.png ../icons/i.svg a.png?small;d/index.html  ;',
  );
});

test('pages link to one another, and count the entries of them all', async () => {
  const paging = { number: 2, count: 3, linkTo: (number) => `p${number}.html`, allEntries: [FILE, FILE, FILE] };
  const [previous, next] = ['<a href="p1.html">&lt;-- previous</a>', '<a href="p3.html">next --&gt;</a>'];
  assert.is(
    await render(`<%thispage%>/<%pages%> ${echo('total_files')} ${echo('next_href')}`, { paging }),
    '2/3 3 p3.html',
  );
  assert.is(await render('<%prevnextsimple%>', { paging }), `<p>\n${previous}\n${next}`);
  const numbers = [1, 2, 3].map((number) => `<A HREF="p${number}.html">${number}</A>|\n`).join('');
  assert.is(await render('<%prevnextlist%>', { paging }), `<p>\n${previous}\n${numbers}${next}`);
});

test('a tree ends at its depth or its allowance, and a total that is cut short is empty', async () => {
  const tree = each('tree', echo('level'));
  assert.is(await render(tree + echo('total_files', 'printf=" %d"'), { depth: 1 }), '0011 2');
  assert.is(
    await render(`${tree}[${echo('recursive_files')}]`, { limits: { ...LIMITS, treeEntries: 10 } }),
    '001122[]',
  );
});

test.run();
