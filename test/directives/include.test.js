import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseLegacyCondition } from '../../src/directives/include/legacy-grammar.ts';
import { ElementError } from '../../src/directives/include/page.ts';
import { scan } from '../../src/directives/include/scanner.ts';
import { serveSite } from '../support/library.js';
import { SEEDED, stringOf } from '../support/property.js';

const PARSED = 'Options Includes\nAddOutputFilter INCLUDES .shtml\nSSIErrorMsg [E]';

const servePage = (page, conf = '', files = {}) => serveSite(`${PARSED}\n${conf}`, { 'www/a.shtml': page, ...files });

test("a client's text is data for #exec cmd, however the command quotes it", async () => {
  const commands = ['$HTTP_X', "'$HTTP_X'", '"$HTTP_X"', '$copy', '$0', '$QUERY_STRING_UNESCAPED'];
  const { get, root } = await servePage(
    `<!--#set var="copy" value="$HTTP_X" --><!--#if expr="v('copy') =~ /(.*)/" --><!--#endif -->` +
      `<!--#set var="0" value="literal" -->` +
      commands.map((word) => `<!--#exec cmd=\`printf '[%s]' ${word}\` -->`).join(''),
  );
  for (const text of ['a; touch ran', "'; touch ran; '", '"; touch ran; "', '$(touch ran) `touch ran`', '*  \\']) {
    const answer = await get(`/a.shtml?${encodeURIComponent(text)}`, { headers: { X: text } });
    assert.is(answer.text, `[${text}]`.repeat(commands.length));
  }
  assert.equal(fs.readdirSync(`${root}/www`), ['a.shtml']);
});

test('pages that include themselves many times over come to an end', async () => {
  const { get, logged } = await servePage('<!--#include file="a.shtml" -->'.repeat(20));
  assert.match((await get('/a.shtml')).text, /^(\[E\])+$/);
  assert.match(logged.at(-1), 'the response needs more than 4096 files and programs');
});

test('a value cannot grow without bound', async () => {
  for (const growth of [
    '<!--#set var="a" value="$a$a" -->'.repeat(40),
    `<!--#echo encoding="${'base64,'.repeat(200)}" var="a" -->`,
  ]) {
    const { get, logged } = await servePage(`start<!--#set var="a" value="x" -->${growth}end`);
    assert.is((await get('/a.shtml')).text, 'start[E]');
    assert.match(logged[0], 'longer than 1048576 bytes');
  }
});

test('a large page is parsed across the pieces in which it is read', async () => {
  const { get } = await servePage(`${'.'.repeat(997)}<!--#echo var="DOCUMENT_NAME" -->`.repeat(2000));
  assert.ok((await get('/a.shtml')).text === `${'.'.repeat(997)}a.shtml`.repeat(2000));
});

test('a broken regular expression in the legacy grammar shows neither branch', async () => {
  const page = '<!--#if expr="a = /(/" -->guarded<!--#else -->other<!--#endif -->';
  const { get } = await servePage(page, '<Location />\nSSILegacyExprParser On\n</Location>');
  assert.is((await get('/a.shtml')).text, '[E]');
});

test('a script is never included as text', async () => {
  const page = '<!--#include file="a.cgi" --><!--#include virtual="a.cgi" -->';
  const { get } = await servePage(page, 'AddHandler cgi-script .cgi', { 'www/a.cgi': 'secret' });
  assert.is((await get('/a.shtml')).text, '[E][E]');
});

test('a file that needs a handler which we lack is never included as text', async () => {
  const page = '<!--#include file="a.php" --><!--#include virtual="a.php" --><!--#exec cgi="a.php" -->';
  for (const conf of ['AddHandler application/x-httpd-php .php', 'AddType application/x-httpd-php .php']) {
    const { get } = await servePage(page, conf, { 'www/a.php': 'secret' });
    assert.is((await get('/a.shtml')).text, '[E][E]');
  }
});

/** With neighbouring texts joined. */
async function partsOf(pieces) {
  const parts = [''];
  const chunks = pieces.map((piece) => Buffer.from(piece));
  for await (const part of scan(chunks, { startTag: '<!--#', endTag: '-->' })) {
    if (typeof part === 'object') parts.push(part, '');
    else parts.push(parts.pop() + (part ?? ''));
  }
  return parts;
}

test('where a page is cut into pieces makes no difference', () =>
  fc.assert(
    fc.asyncProperty(stringOf(['<!--#', '<!', '-->', '-', ' ', 'a', '=', '"', '\\'], 30), async (page) =>
      assert.equal(await partsOf([...page]), await partsOf([page])),
    ),
    SEEDED,
  ));

test('any legacy condition is either read or rejected', () => {
  const isHandled = (source) => {
    try {
      return 'kind' in parseLegacyCondition(source);
    } catch (error) {
      return error instanceof ElementError;
    }
  };
  fc.assert(fc.property(stringOf([..."a '/\\()!=<&|-\n", '-A', '&&', '||']), isHandled), SEEDED);
  assert.ok(isHandled('('.repeat(50_000)));
});

test.run();
