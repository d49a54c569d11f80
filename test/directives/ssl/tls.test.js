import { once } from 'node:events';
import fs from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { fileURLToPath } from 'node:url';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { eventually, runToEnd, startProcess } from '../../support/process.js';
import { CLOSE, converse, head, withSite, writeSite } from '../../support/serve.js';

const FOLDER = fileURLToPath(new URL('certificates', import.meta.url));
const test = suite('TLS');
let site;

const host = (name, certificate, lines = '', port = 443) => `<VirtualHost *:${port}>
ServerName ${name}.test
SSLEngine on
SSLCertificateFile "${FOLDER}/${certificate}.pem"
SSLCertificateKeyFile "${FOLDER}/${certificate}.key"
${lines}
</VirtualHost>
`;

const CONFIGURATION = `Protocols h2 h2c http/1.1
Options Indexes
CustomLog run/log "%r %>s %X %p %{HTTPS}e %{SSL_TLS_SNI}e %{SSL_PROTOCOL}x %{SSL_SERVER_S_DN}e %{HTTP2}e"
SSLOptions +StdEnvVars
<Location /secure>
SSLRequireSSL
Require expr %{SSL_SERVER_I_DN_CN} == 'Test issuer' && %{ssl:SSL_TLS_SNI} == 'one.test'
</Location>
<Location /verified>
SSLVerifyClient optional
</Location>
<Location /conditional>
SSLRequire true
</Location>
<Location /certified>
Require ssl-verify-client
</Location>
${host('one', 'one', `SSLCertificateChainFile "${FOLDER}/chain.pem"`)}
${host('two', 'two', 'DocumentRoot www/secure\nOptions Indexes')}
${host('same', 'one')}
${host('strict', 'one', 'SSLStrictSNIVHostCheck on')}
${host('old', 'one', 'SSLProtocol all -TLSv1.3\nProtocols http/1.1\nSSLHonorCipherOrder on\nSSLCipherSuite CHACHA20:AESGCM')}
${host('new', 'one', 'SSLProtocol TLSv1.3\nSSLCipherSuite TLSv1.3 TLS_AES_128_GCM_SHA256')}`;

test.before(async () => {
  site = await writeSite(CONFIGURATION, { 'www/secure/b.txt': 'b', 'www/big': '' });
  fs.truncateSync(`${site.root}/www/big`, 5_000_000);
  const flags = ['--listen', `80=127.0.0.1:${site.port}`, '--listen', `443=127.0.0.1:${site.port2}`];
  Object.assign(site, await startProcess([...site.command, ...flags], site.port2), { port: site.port });
});
test.after(() => site.stop());

async function connect(servername, options) {
  const socket = tls.connect({
    host: '127.0.0.1',
    port: site.port2,
    servername,
    rejectUnauthorized: false,
    ...options,
  });
  await once(socket, 'secureConnect');
  return socket;
}

async function overHttp1(socket, hostname, path) {
  socket.write(`GET ${path} HTTP/1.0\r\n${hostname ? `Host: ${hostname}\r\n` : ''}\r\n`);
  const text = Buffer.concat(await socket.toArray()).toString();
  return { status: Number(text.split(' ', 2)[1]), body: text.slice(text.indexOf('\r\n\r\n') + 4) };
}

const sessionOn = (socket) => http2.connect('https://127.0.0.1', { createConnection: () => socket });

async function overHttp2(session, hostname, path, headers) {
  const stream = session.request({ ':authority': hostname, ':path': path, ...headers });
  const [{ ':status': status }] = await once(stream, 'response');
  const body = Buffer.concat(await stream.toArray()).toString();
  session.close();
  return { status, body };
}

const statusOf = async (servername, hostname, path = '/a.txt', options = {}) =>
  (await overHttp1(await connect(servername, options), hostname, path)).status;

const printed = (text) => eventually(() => site.output().includes(text), text);
const H2 = { ALPNProtocols: ['http/1.1', 'h2'] };

for (const [name, entry] of [
  ['one.test', 'a.txt'],
  ['two.test', 'b.txt'],
]) {
  test(`${name} has its own certificate and listing, over HTTP/1 and HTTP/2`, async () => {
    const socket = await connect(name, H2);
    assert.equal([socket.getPeerCertificate().subject.CN, socket.alpnProtocol], [name, 'h2']);
    const answer = await overHttp2(sessionOn(socket), name, '/');
    assert.match(answer.body, `href="${entry}"`);
    assert.equal(await overHttp1(await connect(name), name, '/'), answer);
    await printed(String.raw`GET / HTTP/2.0 200 - 443 on ${name} TLSv1.3 CN=${name},O=Files\\, Inc.,C=DE on`);
  });
}

test('the chain is sent, and the address is given as https', async () => {
  const socket = await connect('one.test');
  assert.is(socket.getPeerCertificate(true).issuerCertificate.subject.CN, 'Test issuer');
  socket.destroy();
  await printed(`listening on https://127.0.0.1:${site.port2}/`);
});

test('each host has its own versions, ciphers and protocols', async () => {
  const terms = async (name, options) => {
    const socket = await connect(name, { ...H2, ...options }).catch(() => undefined);
    const result = socket && [socket.getProtocol(), socket.getCipher().name, socket.alpnProtocol];
    socket?.destroy();
    return result;
  };
  assert.equal(await terms('old.test'), ['TLSv1.2', 'ECDHE-ECDSA-CHACHA20-POLY1305', 'http/1.1']);
  assert.equal(await terms('new.test'), ['TLSv1.3', 'TLS_AES_128_GCM_SHA256', 'h2']);
  assert.is(await terms('old.test', { minVersion: 'TLSv1.3' }), undefined);
  assert.is(await terms('new.test', { maxVersion: 'TLSv1.2' }), undefined);
});

test('a host that does not fit the handshake gets the status that Apache gives', async () => {
  const pairs = [
    ['one.test', 'two.test', 421],
    ['one.test', 'old.test', 421],
    ['one.test', 'same.test', 200],
    ['one.test', 'unknown.test', 200],
    ['unknown.test', 'two.test', 421],
    ['one.test', undefined, 400],
    [undefined, 'same.test', 200],
    [undefined, 'two.test', 421],
    [undefined, 'strict.test', 403],
  ];
  for (const [name, hostname, status] of pairs)
    assert.is(await statusOf(name, hostname), status, `${name} ${hostname}`);
});

for (const [policy, other, status] of [
  ['strict', 'one', 421],
  ['authonly', 'two', 200],
]) {
  test(`SSLVHostSNIPolicy ${policy}`, () =>
    withSite(
      `SSLVHostSNIPolicy ${policy}\n${host('one', 'one', '', '*')}${host('other', other, '', '*')}`,
      {},
      async ({ port }) => assert.is(await statusOf('one.test', 'other.test', '/a.txt', { port }), status),
    ));
}

test('plain HTTP is refused on the TLS port and under SSLRequireSSL', async () => {
  assert.match(await converse(site.port2, head('GET /a.txt')), /^HTTP\/1.1 400 /);
  assert.match(await converse(site.port, head('GET /secure/b.txt', CLOSE)), /^HTTP\/1.1 403 /);
  assert.is(await statusOf('one.test', 'one.test', '/secure/b.txt'), 200);
});

test('what needs a client certificate is named at the start, and refused', async () => {
  const scopes = { verified: 'SSLVerifyClient', conditional: 'SSLRequire', certified: 'Require ssl-verify-client' };
  for (const [path, directive] of Object.entries(scopes)) {
    assert.is(await statusOf('one.test', 'one.test', `/${path}`), 403);
    await printed(`] ${directive} is not supported`);
    assert.match(site.output(), new RegExp(`httpd.conf:\\d+.* ${directive} is not`));
  }
  const authorization = `Authorization: Basic ${btoa('/CN=admin:password')}`;
  assert.match(await converse(site.port, head('GET /a.txt', authorization, CLOSE)), /^HTTP\/1.1 403 /);
});

test('HTTP/2 carries large files, HEAD and 304, also without TLS', async () => {
  const plain = () => http2.connect(`http://127.0.0.1:${site.port}`);
  assert.is((await overHttp2(plain(), 'h.test', '/big')).body.length, 5_000_000);
  assert.equal(await overHttp2(plain(), 'h.test', '/big', { ':method': 'HEAD' }), { status: 200, body: '' });
  assert.equal(await overHttp2(plain(), 'h.test', '/big', { 'if-none-match': '*' }), { status: 304, body: '' });
});

test('over HTTP/2 an unwanted body is asked for and read before the answer', async () => {
  const session = http2.connect(`http://127.0.0.1:${site.port}`);
  const stream = session.request({ ':method': 'POST', ':path': '/a.txt', expect: '100-continue' });
  stream.once('continue', () => stream.end(Buffer.alloc(500_000)));
  await once(stream, 'response');
  assert.ok(stream.writableEnded);
  assert.is(Buffer.concat(await stream.toArray()).toString(), 'hello\n');
  session.destroy();
});

test('a stream that the client cancels is logged as aborted', async () => {
  const session = sessionOn(await connect('one.test', H2));
  const stream = session.request({ ':authority': 'one.test', ':path': '/big?cancelled' });
  await once(stream, 'response');
  stream.close(http2.constants.NGHTTP2_CANCEL);
  await printed('GET /big?cancelled HTTP/2.0 200 X');
  session.destroy();
});

const BAD_SETUPS = {
  '': 'there is no SSLCertificateFile',
  'SSLCertificateFile www/a.txt': 'a.txt is not a valid certificate',
  [`SSLCertificateFile "${FOLDER}/one.pem"`]: 'one.pem holds no valid private key',
  [`SSLCertificateFile "${FOLDER}/one.pem"\nSSLCertificateKeyFile "${FOLDER}/two.key"`]: 'does not belong to',
};

for (const [lines, reason] of Object.entries(BAD_SETUPS)) {
  test(`the start fails with one line: ${reason}`, async () => {
    const { status, stderr } = runToEnd((await writeSite(`SSLEngine on\n${lines}`)).command);
    assert.is(status, 1);
    assert.match(stderr, new RegExp(`^htindex: cannot set up TLS for the main server: .*${reason}.*\n$`));
  });
}

test('a client that stops sending after its request gets the answer', async () => {
  for (let round = 0; round < 10; round++) {
    const socket = await connect('one.test', { allowHalfOpen: true });
    socket.end('GET /a.txt HTTP/1.1\r\nHost: one.test\r\n\r\n');
    assert.match(Buffer.concat(await socket.toArray()).toString(), /^HTTP\/1.1 200 [^]*hello\n$/);
  }
});

test('a file of many chunks arrives unchanged at a slow reader, over HTTP/1, TLS and HTTP/2', async () => {
  const content = Buffer.from(Uint32Array.from({ length: 3_000_000 }, (_, index) => index).buffer);
  fs.writeFileSync(`${site.root}/www/counted`, content);
  const session = sessionOn(await connect('one.test', { ALPNProtocols: ['h2'] }));
  const sockets = [net.connect(site.port, '127.0.0.1'), await connect('one.test')];
  for (const socket of sockets) socket.write('GET /counted HTTP/1.0\r\nHost: one.test\r\n\r\n');
  const sources = [...sockets, session.request({ ':path': '/counted', ':authority': 'one.test' })];
  await sleep(200);
  for (const source of sources)
    assert.ok(
      Buffer.concat(await source.toArray())
        .subarray(-content.length)
        .equals(content),
    );
  session.close();
});

test.run();
