// Two instances behind nginx, which must be installed: `npm run build && node test/stress/balancer.js`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import { operate, underLoad } from '../support/operate.js';
import { eventually, freePort, startProcess } from '../support/process.js';
import { makeFolder } from '../support/site.js';

/** Another loopback address than the balancer's own. */
const CLIENT_ADDRESS = '127.0.0.9';

const shared = makeFolder({ 'a.txt': 'hello\n' });

const instance = (name) => `DocumentRoot ${shared}
RemoteIPHeader X-Forwarded-For
RemoteIPInternalProxy 127.0.0.1
Header set X-Instance ${name}
Header set X-Client "expr=%{REMOTE_ADDR}"`;

const balancer = (port, instances) => `daemon off;
pid nginx.pid;
events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join('\n')}
  upstream files {
    ${instances.map((one) => `server 127.0.0.1:${one.port};`).join('\n')}
    keepalive 8;
  }
  server {
    listen 127.0.0.1:${port};
    location / {
      proxy_pass http://files;
      proxy_http_version 1.1;
      proxy_set_header Connection "";
      proxy_set_header Host $host;
      proxy_set_header X-Forwarded-For $remote_addr;
    }
  }
}`;

async function headersFrom(url) {
  const [response] = await once(http.get(url, { agent: false, localAddress: CLIENT_ADDRESS }), 'response');
  return response.resume().headers;
}

async function checkBothAgree(url) {
  // For its first second, a file's tag is weak.
  await eventually(async () => !(await headersFrom(url)).etag.startsWith('W/'), 'a strong ETag');
  const [first, second] = [await headersFrom(url), await headersFrom(url)];
  assert.deepEqual([first['x-instance'], second['x-instance']].sort(), ['one', 'two']);
  assert.ok(first.etag);
  assert.equal(first.etag, second.etag);
  assert.deepEqual([first['x-client'], second['x-client']], [CLIENT_ADDRESS, CLIENT_ADDRESS]);
  console.log(`both instances give the ETag ${first.etag}, and see the client at ${CLIENT_ADDRESS}`);
}

async function checkOneCanStop(url, leaving) {
  const { answered, failures } = await underLoad(url, 'hello\n', async (outcome) => {
    const moreAnswers = (goal = outcome.answered + 500) => eventually(() => outcome.answered >= goal, 'answers');
    await moreAnswers();
    assert.equal(await leaving.stop('SIGWINCH'), 0);
    await moreAnswers();
  });
  console.log(`one instance stopped: ${answered} requests answered, ${failures.length} failed`);
  assert.deepEqual(failures, []);
}

async function check(instances) {
  const port = await freePort();
  const root = makeFolder({ 'nginx.conf': balancer(port, instances) });
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const nginx = await startProcess(['nginx', '-p', root, '-c', 'nginx.conf', '-e', 'stderr'], port, { env });
  try {
    await checkBothAgree(`${nginx.origin}/a.txt`);
    await checkOneCanStop(`${nginx.origin}/a.txt`, instances[0]);
  } finally {
    await nginx.stop();
  }
}

await operate(instance('one'), {}, (one) => operate(instance('two'), {}, (two) => check([one, two])));
