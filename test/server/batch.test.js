import fs from 'node:fs';
import net from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startInBatch, writeAfterBatch } from '../../src/server/batch.ts';
import { budgeted } from '../../src/text/pcre/budget.ts';
import { ask } from '../support/http.js';
import { underLoad } from '../support/operate.js';
import { head, withSite } from '../support/serve.js';

const OVERRIDABLE = '<Directory {root}/www>\nAllowOverride All\nOptions Indexes\n</Directory>';

test('among other requests, an edit to an .htaccess still shows in the very next one', () =>
  withSite(OVERRIDABLE, { 'www/b.txt': '' }, async ({ root, origin }) => {
    const seen = [];
    const { failures } = await underLoad(`${origin}/a.txt`, 'hello\n', async () => {
      for (let round = 0; round < 30; round++) {
        fs.writeFileSync(`${root}/next`, '<Files b.txt>\nRequire all denied\n</Files>');
        fs.renameSync(`${root}/next`, `${root}/www/.htaccess`);
        seen.push((await ask(origin, '/b.txt')).status);
        fs.unlinkSync(`${root}/www/.htaccess`);
        seen.push((await ask(origin, '/b.txt')).status);
      }
    });
    assert.equal(seen, Array(30).fill([403, 200]).flat());
    assert.equal(failures, []);
  }));

test("one request's slow regular expressions fail no other of its batch", async () => {
  let clock = 0;
  const takesAMinute = budgeted('slow', () => ({ search: () => void (clock += 60_000), longestFree: 0 }));
  const outcomes = [];
  const search = () => {
    try {
      outcomes.push(takesAMinute('text', 0) ?? 'searched');
    } catch {
      outcomes.push('refused');
    }
  };
  const disk = { atOneMoment: (work) => work() };
  performance.now = () => clock;
  startInBatch(disk, () => [search(), search()]);
  startInBatch(disk, search);
  await nextTurn();
  delete performance.now;
  assert.equal(outcomes, ['searched', 'refused', 'searched']);
});

test('a batch writes, in order, once all of it has started; a later write does not wait', async () => {
  const events = [];
  const disk = { atOneMoment: (work) => work() };
  for (const name of ['a', 'b']) {
    startInBatch(disk, () => {
      writeAfterBatch(() => events.push(`write ${name}`));
      events.push(`start ${name}`);
    });
  }
  await nextTurn();
  writeAfterBatch(() => events.push('late'));
  assert.equal(events, ['start a', 'start b', 'write a', 'write b', 'late']);
});

for (const protocols of ['http/1.1', 'h2c http/1.1']) {
  test(`a client that stops sending after its requests gets every answer, with Protocols ${protocols}`, () =>
    withSite(`${OVERRIDABLE}\nProtocols ${protocols}`, {}, async ({ port }) => {
      const socket = net.connect(port, '127.0.0.1').end(head('GET /') + head('GET /a.txt'));
      assert.match(Buffer.concat(await socket.toArray()).toString(), /Index of \/[^]*\r\n\r\nhello\n$/);
    }));
}

test("a client that stops sending after a request that Node's parser refuses gets that answer too", () =>
  withSite('', { 'www/é': 'accent' }, async ({ port }) => {
    const statusesAfter = async (text) => {
      const answers = Buffer.concat(await net.connect(port, '127.0.0.1').end(text).toArray());
      return answers.toString().match(/(?<=HTTP\/1.1 )\d+/g);
    };
    for (let round = 0; round < 5; round++) {
      assert.equal(await statusesAfter(head('GET /é')), ['200']);
      assert.equal(await statusesAfter(`${head('GET /a.txt')}junk\r\n\r\n`), ['200', '400']);
    }
  }));

test.run();
