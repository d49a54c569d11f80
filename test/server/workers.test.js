import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { coresByQuota } from '../../src/server/cores.ts';
import { pauseAfter } from '../../src/server/generation.ts';
import { operate } from '../support/operate.js';
import { childrenOf, eventually, HTINDEX, parentOf, runToEnd } from '../support/process.js';
import { isRoot } from '../support/site.js';

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('a killed worker is replaced behind an open port, and serves the configuration that was running', () =>
  operate(
    'Include conf.d/*.conf\nTypesConfig types\nCustomLog logs/access %U',
    { files: { 'conf.d/a.conf': 'Header set X-Edition one', types: 'text/x-first txt', 'logs/': '' } },
    async ({ root, pid, get, rewrite, output }) => {
      rewrite(() => 'Nonsense');
      fs.rmSync(`${root}/logs`, { recursive: true });
      fs.rmSync(`${root}/types`);
      fs.writeFileSync(`${root}/conf.d/b.conf`, 'Header set X-Edition two');
      const [worker] = childrenOf(pid);
      process.kill(worker, 'SIGKILL');
      const notice = `worker ${worker} has ended (SIGKILL), and is replaced`;
      await eventually(() => output().includes(notice), 'the notice');
      fs.writeFileSync(`${root}/www/a.txt`, 'new');
      const { headers, text } = await get('/a.txt');
      assert.equal([text, headers['x-edition'], headers['content-type']], ['new', ['one'], ['text/x-first']]);
    },
  ),
);

onLinux('workers give up root, leave signals to the primary, and end with it', () =>
  operate('', { workers: 2 }, async ({ pid, get, output, stop }) => {
    const workers = childrenOf(pid);
    assert.is(workers.length, 2);
    for (const worker of workers) {
      if (isRoot) assert.match(fs.readFileSync(`/proc/${worker}/status`, 'utf8'), /^Uid:(\t65534){4}$/m);
      for (const signal of ['SIGUSR1', 'SIGHUP', 'SIGINT', 'SIGWINCH']) process.kill(worker, signal);
    }
    assert.is((await get('/a.txt')).status, 200);
    assert.equal(childrenOf(pid), workers);
    await stop('SIGKILL');
    await eventually(() => workers.every((worker) => parentOf(worker) === undefined), 'the workers to end');
    assert.not.match(output(), /Debugger|inspector/);
  }),
);

test('a warning is printed once, and a log program runs once and gets the lines of every worker', () =>
  operate(
    'CustomLog "|$echo started >> run/starts; cat >> run/log" %U\nAlias /x /a\nAlias /x /b\nContentDigest On',
    { workers: 3 },
    async ({ get, stop, lines, output }) => {
      await Promise.all(Array.from({ length: 30 }, () => get('/a.txt')));
      await stop();
      assert.equal(await lines('run/starts', 1), ['started']);
      assert.equal(await lines('run/log', 30), Array(30).fill('/a.txt'));
      assert.is(output().match(/ContentDigest/g).length, 1);
      assert.is(output().match(/is listening/g).length, 1);
    },
  ));

test('the pause before a replacement grows, up to a limit', () => {
  assert.equal([1, 2, 3, 4, 8, 5000].map(pauseAfter), [0, 100, 200, 400, 5000, 5000]);
});

test('the tightest CPU quota above the process counts, rounded up', () => {
  const cores = (groups, files) =>
    coresByQuota((path) => (path === '/proc/self/cgroup' ? groups : files[path.replace('/sys/fs/cgroup/', '')]));
  assert.is(cores('0::/a/b\n', { 'a/cpu.max': '250000 100000\n', 'a/b/cpu.max': 'max 100000\n' }), 3);
  assert.is(cores('0::/\n', { 'cpu.max': '5000 100000\n' }), 1);
  const version1 = (quota) => ({ 'cpu/cpu.cfs_quota_us': quota, 'cpu/cpu.cfs_period_us': '100000\n' });
  assert.is(cores('2:cpu,cpuacct:/docker/x\n', version1('200000\n')), 2);
  assert.is(cores('2:cpu,cpuacct:/\n', version1('-1\n')), Infinity);
  assert.is(cores(undefined, {}), Infinity);
});

test('--workers takes only a sensible number', () => {
  const { status, stderr } = runToEnd([...HTINDEX, 'serve', '/no/such', '--workers', '0']);
  assert.is(status, 1);
  assert.match(stderr, 'Give a number from 1 to 1024');
});

test.run();
