import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, serveSite } from '../support/library.js';
import { operate } from '../support/operate.js';
import { eventually } from '../support/process.js';
import { beginDownload, head } from '../support/serve.js';

const STATUS = '<Location /status>\nSetHandler server-status\n</Location>\n';

/** Apache's fields, without `Server Built`. */
const IDENTITY = `ServerVersion ServerMPM CurrentTime RestartTime ParentServerConfigGeneration
  ParentServerMPMGeneration ServerUptimeSeconds ServerUptime Load1 Load5 Load15`.split(/\s+/);
const TRAFFIC = `Total Accesses,Total kBytes,Total Duration,CPUUser,CPUSystem,CPUChildrenUser,CPUChildrenSystem,CPULoad,
  Uptime,ReqPerSec,BytesPerSec,BytesPerReq,DurationPerReq`.split(/,\s*/);
const ACTIVITY = `BusyWorkers GracefulWorkers IdleWorkers Processes Stopping ConnsTotal ConnsAsyncWaitIO
  ConnsAsyncWriting ConnsAsyncKeepAlive ConnsAsyncClosing Scoreboard`.split(/\s+/);

const fieldsOf = ({ text }) =>
  Object.fromEntries(Array.from(text.matchAll(/^(.+?): (.*)$/gm), (line) => line.slice(1)));

test('?auto has the fields of Apache, and fewer with ExtendedStatus Off', async () => {
  const extended = await (await serveSite(STATUS)).get('/status?auto');
  assert.equal(extended.headers['content-type'], ['text/plain; charset=ISO-8859-1']);
  assert.equal(Object.keys(fieldsOf(extended)), [...IDENTITY, ...TRAFFIC, ...ACTIVITY]);
  for (const name of TRAFFIC) assert.match(fieldsOf(extended)[name], /^\d*\.?\d+$/);
  const brief = await (await serveSite(`${STATUS}ExtendedStatus Off`)).get('/status?auto');
  assert.equal(Object.keys(fieldsOf(brief)), [...IDENTITY, ...ACTIVITY]);
});

test('the page is HTML, can refresh itself, and obeys access rules', async () => {
  const { get } = await serveSite(`${STATUS}<Location /status/private>\nRequire all denied\n</Location>`);
  const { headers, text } = await get('/status?refresh=3');
  assert.equal([headers['content-type'], headers.refresh], [['text/html; charset=ISO-8859-1'], ['3']]);
  assert.match(text, '<td>BusyWorkers</td><td>1</td>');
  assert.equal((await get('/status?refresh=0')).headers.refresh, ['10']);
  assert.is((await get('/status/private')).status, 403);
});

test('totals are summed over the workers and outlive a reload, and GracefulShutdownTimeout ends the wait', () => {
  const files = { 'www/k': 'x'.repeat(1024), 'www/big': '' };
  const lines = `${STATUS}GracefulShutdownTimeout 1`;
  return operate(lines, { files, workers: 2 }, async ({ root, port, get, control, exited }) => {
    await Promise.all(Array.from({ length: 20 }, () => get('/k')));
    fs.truncateSync(`${root}/www/big`, 200_000_000);
    const stalled = await beginDownload(port, head('GET /big'));
    await control('graceful');
    const first = fieldsOf(await get('/status?auto'));
    assert.equal(
      [first['Total Accesses'], first['Total kBytes'], first.ParentServerConfigGeneration],
      ['20', '20', '2'],
    );
    assert.equal([first.BusyWorkers, first.GracefulWorkers, first.IdleWorkers], ['1', '1', '2']);
    await eventually(async () => fieldsOf(await get('/status?auto')).Processes === '3', 'the idle worker to end');
    await control('graceful-stop');
    assert.is(await exited(), 0);
    stalled.destroy();
  });
});

test('ListenBacklog must be above 0', async () => {
  assert.match((await errorsOf('ListenBacklog 0'))[0].message, '"0" is not a number above 0');
});

test.run();
