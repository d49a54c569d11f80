// Compares htindex with Apache and nginx. docs/performance.md gives the method. `npm run bench -- file scale` picks parts.
import fs from 'node:fs';
import os from 'node:os';
import { ask } from '../support/http.js';
import { HTINDEX } from '../support/process.js';
import {
  alternate,
  commandMilliseconds,
  fetchMilliseconds,
  longestWait,
  median,
  requestsPerSecond,
  requireSameBody,
  warmUp,
} from './measure.js';
import { peakMemory, startApache, startHtindex, startNginx, using, writeApacheConf } from './servers.js';
import { fillFolder, makeTree } from './tree.js';

const NO_CACHE = '<IfModule htindex_module>\nIndexCacheSeconds 0\n</IfModule>';
const root = makeTree();

const figure = (value) => (value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3));
const ratio = (ours, theirs) => `${figure(median(ours.map((value, run) => value / theirs[run])))}×`;
const say = (work, ...parts) => console.log(`${work}\n    ${parts.join('; ')}`);
const startAll = (extra) => [startHtindex(root, extra), startApache(root, extra), startNginx(root)];

async function throughput(work, path, connections, { extra, unit = 'requests' } = {}) {
  await using(startAll(extra), async (...servers) => {
    await requireSameBody(servers[1], servers[0], path);
    const measure = async (server) => (await requestsPerSecond(server, path, connections))[unit];
    await warmUp(servers, measure);
    const [ours, apache, nginx] = await alternate(servers, measure);
    say(
      `${work}, ${connections} connection${connections > 1 ? 's' : ''} (${unit} a second)`,
      `htindex ${figure(median(ours))}, peak ${figure(peakMemory(servers[0].pid))} MB`,
      `${ratio(ours, apache)} Apache (${figure(median(apache))})`,
      `${ratio(ours, nginx)} nginx (${figure(median(nginx))})`,
    );
  });
}

function sayTimes(work, [ours, apache, nginx], ...more) {
  say(
    `${work} (milliseconds)`,
    [`htindex ${figure(median(ours))}`, ...more].join(', '),
    `${ratio(apache, ours)} Apache (${figure(median(apache))})`,
    `${ratio(nginx, ours)} nginx (${figure(median(nginx))})`,
  );
}

/** The servers have been listing another folder. With the cache off, every request for this one is a first request. */
function onBusyServers(work, path, runs) {
  return using(startAll(NO_CACHE), async (...servers) => {
    await warmUp(servers, (server) => requestsPerSecond(server, '/thousand/', 1));
    sayTimes(work, await alternate(servers, (server) => fetchMilliseconds(server, path), runs));
    await requireSameBody(servers[1], servers[0], path);
  });
}

/** The listing is the first that each process makes, so V8 has to compile the code while it runs. */
async function onNewServers(work, path, runs) {
  const onNew = (start, use) =>
    using([start(root)], async (server) => {
      await ask(server.origin, '/small.bin');
      return use(server);
    });
  const times = await alternate(
    [startHtindex, startApache, startNginx],
    (start) => onNew(start, (server) => fetchMilliseconds(server, path)),
    runs,
  );
  const [wait, peak] = await onNew(startHtindex, async (server) => [
    await longestWait(server, fetchMilliseconds(server, path)),
    peakMemory(server.pid),
  ]);
  sayTimes(work, times, `peak ${figure(peak)} MB`, `longest wait of another request ${figure(wait)}`);
}

async function firstListing(count, runs) {
  const path = `/${count}/`;
  fillFolder(`${root}/www${path}`, count);
  await onBusyServers(`${figure(count)} entries, first request`, path, runs);
  await onNewServers('the same just after the start', path, runs);
  fs.rmSync(`${root}/www${path}`, { recursive: true });
}

/** A variable can slow both commands alike, as `NODE_EXTRA_CA_CERTS` does, and so improve the ratio. */
async function configtest() {
  const commands = [
    [...HTINDEX, 'configtest', '-f', '/etc/apache2/apache2.conf'],
    [process.execPath, '-e', '0'],
  ];
  for (const [which, env] of Object.entries({ 'an empty': {}, "this shell's": process.env })) {
    const [ours, node] = await alternate(commands, (command) => commandMilliseconds(command, env), 41);
    say(
      `configtest of Debian's tree, in ${which} environment (milliseconds)`,
      `htindex ${figure(median(ours))}`,
      `${ratio(ours, node)} node -e 0 (${figure(median(node))})`,
    );
  }
}

/** A subfolder costs Apache more, against a file, than it costs htindex. */
async function otherMixes() {
  fillFolder(`${root}/www/folders`, 1000, 1);
  await throughput('1,000 subfolders, cache off', '/folders/', 1, { extra: NO_CACHE });
  fillFolder(`${root}/www/files`, 100_000, Infinity);
  await onBusyServers('100,000 files, first request', '/files/');
  fs.rmSync(`${root}/www/files`, { recursive: true });
}

async function manySections(what, count, section) {
  const extra = Array.from({ length: count }, (_, index) => section(index)).join('\n');
  const file = writeApacheConf(root, 1, extra);
  const checks = [
    [...HTINDEX, 'configtest', '-f', file],
    ['/usr/sbin/apache2', '-t', '-f', file],
  ];
  const [ourCheck, apacheCheck] = (await alternate(checks, commandMilliseconds, 3)).map(median);
  await using([startHtindex(root, extra), startApache(root, extra)], async (...servers) => {
    const [ours, apache] = await alternate(
      servers,
      async (server) => (await requestsPerSecond(server, '/small.bin', 16)).requests,
      3,
    );
    say(
      `${figure(count)} ${what}`,
      `configtest ${figure(ourCheck)} ms (Apache ${figure(apacheCheck)})`,
      `4 KB file ${figure(median(ours))} a second, ${ratio(ours, apache)} Apache`,
      `peak ${figure(peakMemory(servers[0].pid))} MB`,
    );
  });
}

const directory = (index) =>
  `<Directory ${root}/www/user${index}>\nOptions -Indexes\nRequire all granted\n</Directory>`;
const virtualHost = (index) =>
  `<VirtualHost *>\nServerName site${index}.test\nServerAlias www.site${index}.test\nDocumentRoot ${root}/www\n</VirtualHost>`;

const PARTS = {
  cached: () => throughput('1,000-entry listing, repeated', '/thousand/', 16),
  uncached: () => throughput('1,000-entry listing, cache off', '/thousand/', 1, { extra: NO_CACHE }),
  first: () => firstListing(100_000),
  mixes: otherMixes,
  file: () => throughput('4 KB file', '/small.bin', 16),
  htaccess: () => throughput('4 KB file under three .htaccess files', '/a/b/c/small.bin', 16),
  large: () => throughput('256 MB file', '/large.bin', 1, { unit: 'megabytes' }),
  configtest,
  scale: async () => {
    for (const count of [1000, 10_000]) await manySections('<Directory> sections', count, directory);
    for (const count of [500, 5000]) await manySections('virtual hosts', count, virtualHost);
  },
  million: () => firstListing(1_000_000, 1),
};

console.log(`${os.cpus()[0].model}, Node ${process.version}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`${name} is not one of ${Object.keys(PARTS).join(', ')}`);
  await PARTS[name]();
}
