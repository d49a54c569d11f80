// Where a test lists whole lines of an access log, they are the lines that Apache writes.
import { lookupService } from 'node:dns/promises';
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ask } from '../../support/http.js';
import { eventually, freePort, runToEnd, startProcess } from '../../support/process.js';
import { CLOSE, converse, head, withSite, writeSite } from '../../support/serve.js';

const PAGES = { 'www/d/index.html': 'idx', 'www/e.html': 'err' };

test('items describe the request, with the same escapes as Apache', () =>
  withSite(
    String.raw`ErrorDocument 404 /e.html
ErrorDocument 400 bad
CustomLog run/basic "%h %l %u \"%r\" %>s %b %B %m %H %p %v %V %X %k"
CustomLog run/paths "%s %U %>U %f %<f %q %{REDIRECT_STATUS}e"
CustomLog run/fields "%{X}i|%404{X}i|%!404,400{X}i|%{a}C|%{B}C|%{Content-Length}o|%{zz}p|%%\t\q"`,
    PAGES,
    async ({ port, lines }) => {
      await converse(
        port,
        head('GET /a.txt?q="1', 'X: a"b\\\xe9\tz', 'Cookie: b=1 ; aa=3; a = 2 ;a=4') + head('HEAD /d/', CLOSE),
      );
      await converse(port, head('GET /a%20%e9%0a?x', 'X: 1', 'Cookie: a=; b', CLOSE));
      await converse(port, 'garbage\x01\r\n\r\n');
      assert.equal(await lines('run/basic', 4), [
        String.raw`127.0.0.1 - - "GET /a.txt?q=\"1 HTTP/1.1" 200 6 6 GET HTTP/1.1 80 files.test h.test + 0`,
        '127.0.0.1 - - "HEAD /d/ HTTP/1.1" 200 - 0 HEAD HTTP/1.1 80 files.test h.test - 0',
        '127.0.0.1 - - "GET /a%20%e9%0a?x HTTP/1.1" 404 3 3 GET HTTP/1.1 80 files.test h.test - 0',
        String.raw`127.0.0.1 - - "garbage\x01" 400 3 3 garbage\x01 HTTP/1.0 80 files.test files.test - 0`,
      ]);
      assert.equal(await lines('run/paths', 4), [
        String.raw`200 /a.txt /a.txt {root}/www/a.txt {root}/www/a.txt ?q=\"1 -`,
        '200 /d/index.html /d/index.html {root}/www/d/index.html {root}/www/d/index.html  -',
        String.raw`404 /a \xe9\n /e.html {root}/www/e.html {root}/www/a \xe9\n  404`,
        '400 / / - -  -',
      ]);
      const fields = [String.raw`a\"b\\\xe9\tz|-|a\"b\\\xe9\tz|2|1|6`, '-|-|-|-|-|3', '1|1|-|-|-|3', '-|-|-|-|-|3'];
      assert.equal(
        await lines('run/fields', 4),
        fields.map((line) => `${line}|zz|%\t\\q`),
      );
    },
  ));

test('times have their forms, and logio counts the bytes on the wire', () =>
  withSite(
    'LogIOTrackTTFB On\nCustomLog run/log "%I %O %S|%t %{sec}t.%{msec_frac}t %{msec}t %{end:%Y}t %D %{ms}T %^FB"',
    {},
    async ({ port, lines }) => {
      const [first, second] = [head('GET /a.txt'), head('GET /a.txt', CLOSE)];
      const answers = (await converse(port, first + second)).split(/(?=HTTP\/1\.1 200)/);
      const logged = (await lines('run/log', 2)).map((line) => line.split('|'));
      const sizes = [first, second].map(
        ({ length }, at) => `${length} ${answers[at].length} ${length + answers[at].length}`,
      );
      assert.equal(
        logged.map(([bytes]) => bytes),
        sizes,
      );
      assert.match(logged[0][1], /^\[\d\d\/\w{3}\/(\d{4})(?::\d\d){3} \+0000\] (\d+)\.(\d{3}) \2\3 \d{4} \d+ \d+ \d+$/);
    },
  ));

test('virtual hosts inherit logs and formats, and conditions choose lines', () =>
  withSite(
    `LogFormat "main %U"
CustomLog run/main nick
LogFormat "nick %U" Nick
GlobalLog run/global nick
TransferLog run/transfer
CustomLog run/failed %U "expr=%{REQUEST_STATUS} >= 400"
SetEnvIf Request_URI none marked
CustomLog run/marked %U env=marked
CustomLog run/unmarked %U env=!marked
ErrorDocument 404 /a.txt
<VirtualHost *>
ServerName one
LogFormat "one %U"
</VirtualHost>
<VirtualHost *>
ServerName two
TransferLog run/two
</VirtualHost>`,
    {},
    async ({ origin, lines, stop }) => {
      for (const [Host, path] of [
        ['one', '/a.txt'],
        ['one', '/none'],
        ['two', '/two'],
      ])
        await ask(origin, path, { headers: { Host } });
      await stop();
      assert.equal(await lines('run/main'), ['nick /a.txt', 'nick /none']);
      assert.equal(await lines('run/global'), ['nick /a.txt', 'nick /none', 'nick /two']);
      assert.equal(await lines('run/transfer'), ['one /a.txt', 'one /none']);
      assert.equal(await lines('run/two'), ['main /two']);
      assert.equal(await lines('run/failed'), ['/none']);
      assert.equal(await lines('run/marked'), ['/none']);
      assert.equal(await lines('run/unmarked'), ['/a.txt']);
    },
  ));

test('the error log has the usual form, or that of ErrorLogFormat', () =>
  withSite(
    String.raw`ErrorLog run/errors
<Location />
Require all denied
</Location>
<VirtualHost *>
</VirtualHost>
<VirtualHost *>
ServerName own
ErrorLog run/own
CustomLog run/ids %L
ErrorLogFormat "%L [%-m:%l] %7F: k=%k x%{no}e y%-{no}e 4=%4{Host}i 2=%2{Host}i %M% ,\ r\ %{Referer}i  end"
ErrorLogFormat connection "connection %v"
ErrorLogFormat request "request %+{Referer}i"
</VirtualHost>`,
    {},
    async ({ port, lines }) => {
      await converse(port, head('GET /%0a', 'Referer: "\\', CLOSE));
      const [usual] = await lines('run/errors', 1);
      assert.match(
        usual,
        /^\[\w{3} \w{3} \d\d [\d:]{8}\.\d{6} \d{4}\] \[authz_core:error\] \[pid \d+:tid \d+\] \[client 127\.0\.0\.1:\d+\] /,
      );
      assert.ok(usual.endsWith(String.raw`{root}/www/\n, referer: "\\`), usual);

      await converse(port, 'GET /1 HTTP/1.1\r\nHost: own\r\nReferer: r\r\n\r\nGET /2 HTTP/1.0\r\nHost: own\r\n\r\n');
      const ids = await lines('run/ids', 2);
      const denied = 'y- 2=own client denied by server configuration: {root}/www';
      assert.equal(await lines('run/own'), [
        'connection own',
        'request r',
        `${ids[0]} [authz_core:error] k=0 ${denied}/1, r r  end`,
        `${ids[1]} [authz_core:error] k=1 ${denied}/2  end`,
      ]);
    },
  ));

test('HostnameLookups logs the name of the client, once', () =>
  withSite('HostnameLookups Double\nCustomLog run/first %a\nCustomLog run/names %h', {}, async ({ origin, lines }) => {
    await ask(origin, '/a.txt');
    const { hostname } = await lookupService('127.0.0.1', 0).catch(() => ({ hostname: '127.0.0.1' }));
    assert.equal(await lines('run/names', 1), [hostname.toLowerCase()]);
    assert.equal(await lines('run/first'), ['127.0.0.1']);
  }));

test('a program gets its words without a shell, unless |$ asks for one, and has every line by the end', () =>
  withSite(
    `CustomLog "|/bin/sh copy.sh 'run/$HOME; x'" %U\nCustomLog "|$cat > run/shell" %U`,
    { 'copy.sh': 'cat > "$1"' },
    async ({ origin, lines, stop }) => {
      await ask(origin, '/a.txt');
      await stop();
      assert.equal(await lines('run/$HOME; x', 1), ['/a.txt']);
      assert.equal(await lines('run/shell', 1), ['/a.txt']);
    },
  ));

test('a program that ends is started again, and a full disk is survived', () =>
  withSite(
    `CustomLog "|$head -n 1 >> run/few" %U\n${fs.existsSync('/dev/full') ? 'CustomLog /dev/full %U' : ''}`,
    { 'run/few': '' },
    async ({ origin, root, lines, output }) => {
      fs.chmodSync(`${root}/run/few`, 0o666);
      await eventually(async () => {
        assert.is((await ask(origin, '/a.txt')).status, 200);
        return (await lines('run/few')).length >= 2;
      }, 'a second start');
      assert.match(output(), 'is started again');
      assert.is(output().split('cannot write to the log /dev/full').length - 1, fs.existsSync('/dev/full') ? 1 : 0);
    },
  ));

test('a program that cannot be run stops the start with one line', async () => {
  const { status, stderr } = runToEnd((await writeSite('ErrorLog |/no/such/program')).command);
  assert.is(status, 1);
  assert.is(stderr, 'htindex: cannot start the log program "|/no/such/program": no such file or directory\n');
});

test('configtest and --listen open no log, run no program and write no pid file', async () => {
  const { root, command } = await writeSite(
    'PidFile run/pid\nErrorLog run/errors\nCustomLog "|$touch run/ran" "seen %U"',
  );
  assert.is(runToEnd([...command, '-t']).status, 0);
  const port = await freePort();
  const server = await startProcess(
    [...command, '-c', 'TransferLog missing/log', '-c', 'ErrorLog missing/errors', '--listen', `127.0.0.1:${port}`],
    port,
  );
  await ask(server.origin, '/a.txt');
  await eventually(() => server.output().includes('seen /a.txt\n'), 'the line on the terminal');
  assert.equal(fs.readdirSync(`${root}/run`), []);
  await server.stop();
});

test.run();
