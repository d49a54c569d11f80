import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { AUDIT_CODES } from '../../../src/check/audit/findings.ts';
import { auditSite } from '../../support/audit.js';
import { ACCESS_CASES } from './cases/access.js';
import { LISTING_CASES } from './cases/listings.js';

for (const [code, cases] of Object.entries({ ...ACCESS_CASES, ...LISTING_CASES })) {
  for (const { title, conf, files, options, at } of cases) {
    test(`${code} ${at.length > 0 ? 'fires' : 'is quiet'} ${title}`, async () => {
      const expected = at.map((place) => `${code} ${place}`);
      assert.equal(await auditSite(conf, files, options), expected);
    });
  }
}

const read = (path) => fs.readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const codesIn = (text) => Array.from(text.matchAll(/^\| `([a-z-]+)` +\|/gm), ([, code]) => code);
const [fromAudit, fromLoading] = read('docs/warnings.md').split('## From loading').map(codesIn);

test('the page lists exactly the codes of the audit', () => {
  assert.equal(fromAudit.toSorted(), [...AUDIT_CODES]);
});

test('the page lists the codes that loading warns with', () => {
  const sources = fs.readdirSync(new URL('../../../src', import.meta.url), { recursive: true });
  const text = sources
    .filter((path) => path.endsWith('.ts') && !path.startsWith('check'))
    .map((path) => read(`src/${path}`))
    .join('');
  const used = Array.from(text.matchAll(/\.warn\(\s*(?:[\w.]+,\s*)?'([a-z-]+)'/g), ([, code]) => code);
  assert.ok(used.length > 0);
  assert.equal(
    [...new Set(used)].filter((code) => !fromLoading.includes(code)),
    [],
  );
  assert.equal(
    fromLoading.filter((code) => !text.includes(`'${code}'`)),
    [],
  );
});

test.run();
