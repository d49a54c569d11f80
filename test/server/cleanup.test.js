import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createSite } from '../../src/request/site.ts';
import { createListener } from '../../src/server/handler.ts';
import { loadLocalConfig } from '../../src/server/load.ts';
import { eventually } from '../support/process.js';
import { head, writeSite } from '../support/serve.js';

test('cleanups run when the client leaves a handler that never answers, even if one of them throws', async () => {
  const { root } = await writeSite('');
  const events = [];
  const site = await createSite(loadLocalConfig(`${root}/httpd.conf`), ({ message }) => events.push(message));
  const stall = ({ exchange }) => {
    exchange.defer(() => assert.unreachable('broken'));
    exchange.defer(() => events.push('cleaned'));
    socket.destroy();
    return new Promise(() => {});
  };
  const server = http.createServer(createListener({ ...site, phases: { ...site.phases, handler: [stall] } }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = net.connect(server.address().port, '127.0.0.1');
  socket.write(head('GET /a.txt'));
  await eventually(() => events.includes('cleaned'), 'the cleanup');
  server.close();
  assert.equal(events, ['/a.txt: broken', 'cleaned']);
});

test.run();
