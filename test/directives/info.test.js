import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withSite } from '../support/serve-site.js';

const CONFIGURATION = `AddModuleInfo mod_dir.c "<b>remark</b>"
<Location /info>
  SetHandler server-info
  DirectoryIndex <i>.html
  <Limit POST>
    Require all denied
  </Limit>
</Location>
`;

test('the query picks a part of the page, and all text is escaped', () =>
  withSite(CONFIGURATION, {}, async ({ get }) => {
    const page = async (query) => (await get(`/info${query}`)).text;
    const headings = async (query) => (await page(query)).match(/(?<=<h2>)[^<]+/g) ?? [];
    const parts = {
      server: 'Server Settings',
      list: 'Server Module List',
      hooks: 'Request Hooks',
      providers: 'Providers',
    };
    for (const [query, heading] of Object.entries(parts)) assert.equal(await headings(`?${query}`), [heading]);
    assert.equal((await headings('')).slice(0, 4), Object.values(parts));
    assert.equal(await headings('?MOD_DIR.C'), ['mod_dir.c']);
    assert.equal(await headings('?<i>'), []);
    for (const query of ['', '?config', '?<i>']) assert.not.match(await page(query), /<[bi]>/);

    const module = await page('?mod_dir.c');
    assert.match(module, '&lt;b&gt;remark&lt;/b&gt;');
    assert.match(
      module,
      /\d: &lt;Location \/info&gt;\n +\d+: {3}DirectoryIndex &lt;i&gt;.html\n +: &lt;\/Location&gt;/,
    );
    assert.is((await page('?config')).match(/Require all denied/g).length, 1);
    assert.match(await page('?providers'), 'valid-user');
  }));

test.run();
