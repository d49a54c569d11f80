import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { eventually } from '../../support/process.js';
import { withSite } from '../../support/serve-site.js';
import { PUB, SAMPLES } from './samples.js';
import { OVERRIDES, stylesheet, SYNOPSIS, textSheet } from './site.js';

/** The query's last argument names the stylesheet. */
function withSheets(sheets, use, files = {}) {
  const names = Object.keys(sheets);
  const choices = names.map((name) => `<If "%{QUERY_STRING} =~ /;${name}$/">\nIndexStyleSheet /${name}.xslt\n</If>\n`);
  const sources = Object.fromEntries(names.map((name) => [`www/${name}.xslt`, sheets[name]]));
  return withSite(`${SYNOPSIS}RenderXSLT On\n${choices.join('')}`, { ...PUB, ...sources, ...files }, (site) =>
    use({ ...site, render: (name) => site.get(`/pub/?C=S;${name}`) }),
  );
}

const logs = (server, pattern) => eventually(() => pattern.test(server.output()), `${pattern} in the log`);

test('pages are those of xsltproc', async () => {
  const sheets = Object.fromEntries(Object.entries(SAMPLES).map(([name, { source }]) => [name, source]));
  await withSheets(sheets, async ({ render }) => {
    const check = async ([name, { type = 'text/plain', output }]) => {
      const { text, headers } = await render(name);
      assert.equal([text, headers['content-type']], [output, [`${type}; charset=utf-8`]], name);
    };
    await Promise.all(Object.entries(SAMPLES).map(check));
  });
});

test('a page is UTF-8 whatever the encodings of its stylesheet', async () => {
  const body = `<xsl:output method="html" encoding="iso-8859-1"/>
    <xsl:template match="/"><p>½ <xsl:value-of select="//file[3]/@title"/></p></xsl:template>`;
  const latin = Buffer.from(stylesheet(body, '<?xml version="1.0" encoding="iso-8859-1"?>'), 'latin1');
  await withSheets({ latin }, async ({ render }) => assert.is((await render('latin')).text, '<p>½ a&lt;é.txt</p>\n'));
});

test('RenderXSLTEnvVar chooses by client, unless RenderXSLT has spoken', async () => {
  const conf = `${SYNOPSIS}${OVERRIDES}SetEnvIf Remote_Addr . RenderXSLT=On
BrowserMatch "Firefox/(2.0|1.5|1.0.[234567])" !RenderXSLT
RenderXSLTEnvVar RenderXSLT`;
  const files = { 'www/index.xslt': textSheet('rendered'), 'www/off/.htaccess': 'RenderXSLT Off' };
  await withSite(conf, files, async ({ get, root }) => {
    assert.is((await get('/')).text, 'rendered');
    assert.match((await get('/', { 'user-agent': 'Firefox/2.0' })).text, '<index ');
    assert.match((await get('/off/')).text, '<index ');
    fs.writeFileSync(`${root}/www/index.xslt`, textSheet('edited'));
    assert.is((await get('/')).text, 'edited');
  });
});

test('a stylesheet is read as the client, and a listing is none', async () => {
  const conf = `${SYNOPSIS}RenderXSLT On
SetOutputFilter DEFLATE
<Files index.xslt>
  Require expr "%{HTTP:X-Staff} == 'yes'"
</Files>
<Location /loop>
  IndexStyleSheet /loop/
</Location>
<Location /out>
  IndexStyleSheet /../outside.xslt
</Location>`;
  const sheet = textSheet('rendered');
  const files = { 'www/index.xslt': sheet, 'outside.xslt': sheet, 'www/loop/': '', 'www/out/': '' };
  await withSite(conf, files, async ({ get, server }) => {
    assert.is((await get('/', { 'x-staff': 'yes' })).text, 'rendered');
    assert.is((await get('/', { 'x-staff': 'yes', 'accept-encoding': 'gzip' })).status, 200);
    for (const path of ['/', '/loop/', '/out/']) assert.is((await get(path)).status, 500, path);
    await logs(server, /the stylesheet \/index.xslt cannot render \/: its lookup gave status 403/);
  });
});

test('a stylesheet reads and writes nothing outside itself', async () => {
  let requests = 0;
  const listener = http.createServer((_, response) => response.end(`<a>secret ${++requests}</a>`)).unref();
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${listener.address().port}/`;
  const entity = (target) => textSheet('[&e;]', '', `<!DOCTYPE x SYSTEM "${url}" [<!ENTITY e SYSTEM "${target}">]>`);
  const sheets = {
    file: entity('{root}/www/a.xml'),
    web: entity(url),
    document: textSheet(`[<xsl:value-of select="document('{root}/www/a.xml') | document('${url}')"/>]`),
    include: stylesheet('<xsl:include href="{root}/www/b.xslt"/>'),
    import: stylesheet(`<xsl:import href="${url}"/>`),
    write: textSheet('<exsl:document href="{root}/out/written">x</exsl:document>'),
  };
  const files = { 'www/a.xml': '<a>secret</a>', 'www/b.xslt': textSheet('secret'), 'out/': '' };
  const use = async ({ render, root }) => {
    fs.chmodSync(`${root}/out`, 0o777);
    for (const name of ['file', 'web', 'document']) assert.is((await render(name)).text, '[]', name);
    for (const name of ['include', 'import', 'write']) assert.is((await render(name)).status, 500, name);
    assert.equal([requests, fs.readdirSync(`${root}/out`)], [0, []]);
  };
  await withSheets(sheets, use, files).finally(() => listener.close());
});

test('a faulty or greedy stylesheet fails its own request, and the log says why', async () => {
  const again = (value) =>
    `<xsl:call-template name="t"><xsl:with-param name="s" select="${value}"/></xsl:call-template>`;
  const looping = (value) =>
    textSheet(again("'x'"), `<xsl:template name="t"><xsl:param name="s"/>${again(value)}</xsl:template>`);
  const sheets = {
    broken: stylesheet('\n<xsl:template>'),
    endless: looping('$s'),
    greedy: looping('concat($s, $s)'),
    slow: textSheet(`${'<xsl:for-each select="//@*">'.repeat(9)}${'</xsl:for-each>'.repeat(9)}`),
    good: textSheet('fine'),
  };
  await withSheets(sheets, async ({ render, server }) => {
    const slow = render('slow');
    for (const name of ['broken', 'endless', 'greedy']) {
      assert.is((await render(name)).status, 500, name);
      assert.is((await render('good')).text, 'fine');
    }
    assert.is((await slow).status, 500);
    assert.is((await render('good')).text, 'fine');
    for (const reason of [
      /stylesheet:4: parser error/,
      /infinite template recursion/,
      /512 MB of memory/,
      /more than 10 s/,
    ])
      await logs(server, reason);
  });
});

test.run();
