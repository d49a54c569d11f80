// Checks the shipped templates in the Chromium on PATH: npm run build && node test/browser/run.js
/* global document, location */
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { HTINDEX, runToEnd, withServer } from '../support/process.js';
import { makeFolder } from '../support/site.js';
import { HOSTILE, makeThemedSite, TEMPLATES } from '../themes/site.js';
import { openTab } from './chromium.js';

const LONG = Array.from({ length: 450 }, (_, number) => [`long/${number}.txt`, 'x'.repeat(number % 7)]);
const root = makeThemedSite({ ...Object.fromEntries(LONG), [`wide/${'w'.repeat(200)}/${'w'.repeat(200)}`]: '' });
const tab = await openTab();

const shownNames = () =>
  tab.run(() =>
    [...document.querySelectorAll('.entry')].filter((link) => link.checkVisibility()).map((link) => link.textContent),
  );
const textOf = (selector) => tab.run((one) => document.querySelector(one).textContent, selector);
const isShown = (selector) => tab.run((one) => document.querySelector(one).checkVisibility(), selector);
const focused = () => tab.run(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

async function activate(selector) {
  await tab.run((one) => document.querySelector(one).focus(), selector);
  await tab.press('Enter');
}

/** Each gets the URL of one template's folder. */
const FOR_EACH_TEMPLATE = {
  async 'the filter narrows and counts, and Escape clears it'(url) {
    await tab.open(`${url}files/`);
    const before = await shownNames();
    await tab.press('/', ...'TXT v');
    assert.deepEqual(await shownNames(), ['v9.txt', 'v10.txt']);
    assert.match(await textOf('.matches'), /^2 of \d$/);
    await tab.press('/');
    assert.deepEqual([await shownNames(), await isShown('.unmatched')], [[], true]);
    await tab.press('Escape');
    assert.deepEqual([await shownNames(), await textOf('.matches'), await isShown('.unmatched')], [before, '', false]);
  },
  async 'arrows go through the matches, and Enter opens the only one'(url) {
    await tab.open(`${url}files/`);
    await tab.press('/', ...'v txt', 'ArrowDown', 'ArrowDown');
    assert.equal(await focused(), 'v10.txt');
    await tab.press('ArrowUp', 'ArrowUp');
    assert.equal(await focused(), 'Filter by name');
    await tab.load(() => tab.press('Escape', ...'docs', 'Enter'));
    assert.equal(await tab.run(() => location.href), `${url}files/docs/`);
  },
  async 'Tab starts at the breadcrumbs, with a visible focus'(url) {
    await tab.open(`${url}files/`);
    await tab.press('Tab');
    assert.equal(await focused(), 'Top folder');
    assert.equal(await tab.run(() => `${document.activeElement.computedStyleMap().get('outline-style')}`), 'solid');
  },
  async 'a field in the readme keeps its keys'(url) {
    await tab.open(`${url}told/`);
    await activate('.readme input');
    await tab.press('/');
    assert.equal(await tab.run(() => document.querySelector('.readme input').value), '/');
  },
  async 'without scripts it sorts, and offers no filter'(url) {
    await tab.allowScripts(false);
    await tab.open(`${url}files/`);
    assert.equal(await isShown('.filter'), false);
    await tab.load(() => activate('a[href^="?C=S"]'));
    const names = (await shownNames()).filter((name) => /^(big|v)/.test(name));
    assert.deepEqual(names, ['v10.txt', 'v9.txt', 'big.zip']);
  },
  async 'a hostile name stays text'(url) {
    await tab.open(`${url}odd/${encodeURIComponent(HOSTILE)}/`);
    await tab.press('/', ...'<img');
    assert.equal((await shownNames())[0], HOSTILE);
    assert.ok((await tab.run(() => document.title)).endsWith(`/odd/${HOSTILE}/`));
  },
  async 'it fits a phone'(url) {
    await tab.resize(360, 640);
    for (const path of ['files/', `odd/${encodeURIComponent(HOSTILE)}/`, `../wide/${'w'.repeat(200)}/`]) {
      await tab.open(url + path);
      const overflow = () =>
        [...document.querySelectorAll('html, .listing')].map((box) => box.scrollWidth > box.clientWidth);
      assert.deepEqual(await tab.run(overflow), [false, false], path);
    }
  },
};

const ONCE = {
  async 'tree: a match opens its folders, until the filter is cleared'(origin) {
    await tab.open(`${origin}/tree/files/`);
    await tab.press('/', ...'resume');
    assert.deepEqual(await shownNames(), ['docs', 'deep', 'Résumé.txt']);
    await tab.press('Escape');
    assert.ok(!(await shownNames()).includes('Résumé.txt'));
    await activate('details details summary');
    assert.ok((await shownNames()).includes('Résumé.txt'));
  },
  async 'modern: assistive technology sees a table'(origin) {
    await tab.open(`${origin}/modern/files/`);
    const { nodes } = await tab.send('Accessibility.getFullAXTree');
    const count = (role) => nodes.filter((node) => node.role?.value === role).length;
    assert.deepEqual(['table', 'columnheader', 'row'].map(count), [1, 3, 7]);
  },
  async 'modern: matches that were far apart leave no gap'(origin) {
    await tab.open(`${origin}/long/`);
    await tab.press('/', ...'99');
    assert.deepEqual(await shownNames(), ['99.txt', '199.txt', '299.txt', '399.txt']);
    assert.ok((await tab.run(() => document.querySelector('.listing').offsetHeight)) < 300);
  },
  async 'no request has left the origin'(origin) {
    assert.ok(tab.requests.includes(`${origin}/gallery/files/`));
    assert.deepEqual(
      tab.requests.filter((url) => !url.startsWith(`${origin}/`) && !url.startsWith('data:')),
      [],
    );
  },
};

/** Exports the long folder, and opens its first page from the disk. */
async function openExport(...args) {
  const out = makeFolder();
  const { status, stderr } = runToEnd([...HTINDEX, 'export', `${root}/long`, '--out', out, ...args]);
  assert.equal(status, 0, stderr);
  await tab.open(pathToFileURL(`${out}/index.html`).href);
}

const EXPORTED = {
  async 'export: the headings sort by script'() {
    await openExport();
    await activate('th.name button');
    assert.deepEqual(await shownNames(), LONG.map(([name]) => name.slice('long/'.length)).reverse());
    await activate('th.size button');
    assert.deepEqual((await shownNames()).slice(0, 3), ['0.txt', '7.txt', '14.txt']);
    assert.equal(await textOf('[aria-sort=ascending]'), 'Size');
  },
  async 'export: pages are linked, and do not sort'() {
    await openExport('--page-size', '200');
    await tab.load(() => activate('[rel=next]'));
    assert.deepEqual([(await shownNames())[0], await textOf('.pages [aria-current]')], ['200.txt', '2']);
    assert.equal(await tab.run(() => document.querySelectorAll('th a, th button').length), 0);
  },
};

const totals = { passed: 0, failed: 0 };

async function check(checks, argument, prefix = '') {
  for (const [name, action] of Object.entries(checks)) {
    try {
      await Promise.all([tab.resize(1000, 800), tab.allowScripts(true)]);
      await action(argument);
      assert.deepEqual(tab.errors.splice(0), []);
      totals.passed++;
    } catch (error) {
      console.error(`FAIL ${prefix}${name}\n${error.stack}\n`);
      totals.failed++;
    }
  }
}

try {
  await withServer([root], async ({ origin }) => {
    for (const template of TEMPLATES) await check(FOR_EACH_TEMPLATE, `${origin}/${template}/`, `${template}: `);
    await check(ONCE, origin);
  });
  await check(EXPORTED);
} finally {
  await tab.close();
}
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
