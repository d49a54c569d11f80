import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { matchesHash } from '../../src/directives/authn-file/verify.ts';
import { Exchange, settle } from '../../src/request/exchange.ts';
import { eventually } from '../support/process.js';
import { withSite } from '../support/serve-site.js';

// Both are hashes of "secret".
const SHA1 = '{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=';
const APR1 = '$apr1$1FXj.Fw6$GG9PsgewiWcYoJqlsSc9w/';
const ENDLESS_BCRYPT = `$2y$31$${'.'.repeat(53)}`;

const as = (user) => ({ authorization: `Basic ${btoa(`${user}:secret`)}` });
const guard = (path, ...lines) =>
  `<Location ${path}>\nAuthType Basic\nAuthName Files\nAuthUserFile users\n${lines.join('\n')}\n</Location>\n`;
const load = (names) =>
  `auth_basic authn_core authn_file authz_core authz_user autoindex dir ${names}`
    .split(' ')
    .map((name) => `LoadModule ${name}_module unused.so\n`)
    .join('');

test('an edit to the users or the groups shows in the next request', () =>
  withSite(
    guard('/', 'AuthGroupFile groups', 'Require group staff'),
    { users: `ann:${APR1}\n`, groups: 'staff: ann\n' },
    async ({ root, get }) => {
      const statusAfter = async (name, text) => {
        fs.writeFileSync(`${root}/${name}`, text);
        return (await get('/', as('ann'))).status;
      };
      assert.is((await get('/', as('ann'))).status, 200);
      assert.is(await statusAfter('groups', 'staff: bob\n'), 401);
      assert.is(await statusAfter('groups', 'staff: ann\n'), 200);
      assert.is(await statusAfter('users', `ann:${APR1.replace('GG', 'HH')}\n`), 401);
    },
  ));

test('a hash that never ends holds up neither a guest nor another user', () =>
  withSite(
    guard('/private', 'Require valid-user'),
    { users: `slow:${ENDLESS_BCRYPT}\nann:${APR1}\n`, 'www/private/': '' },
    async ({ server, get }) => {
      const slow = get('/private/', as('slow')).catch(() => 'cut off');
      assert.is((await get('/')).status, 200);
      assert.is((await get('/private/', as('ann'))).status, 200);
      await server.stop('SIGKILL');
      assert.is(await slow, 'cut off');
    },
  ));

test('the sub-requests of one exchange wait for one hash between them', async () => {
  // Only the build supplies the real program. This one finds every password wrong, so no match is remembered.
  globalThis.HASH_WORKER_SOURCE = `const { parentPort } = require('node:worker_threads');
    parentPort.on('message', () => parentPort.postMessage('other'));`;
  const exchange = new Exchange({}, {});
  let runs = 0;
  const results = await settle(() => {
    runs++;
    return Array.from({ length: 1000 }, () => matchesHash(exchange, 'secret', APR1));
  });
  assert.equal([runs, [...new Set(results)]], [2, [false]]);
});

const UNSUPPORTED = {
  digest: ['AuthType Digest', ['AuthType Digest', 'Require valid-user']],
  foreign: ['AuthType CAS', ['AuthType CAS', 'Require valid-user']],
  ldap: ['AuthBasicProvider ldap', ['AuthBasicProvider file ldap', 'Require valid-user']],
  alias: ['AuthBasicProvider cached', ['AuthBasicProvider cached', 'Require valid-user']],
  kind: ['Require claim', ['Require claim a:b']],
  negated: ['Require banned', ['<RequireAll>', 'Require all granted', 'Require not banned', '</RequireAll>']],
  hidden: [
    'Require listed',
    [
      '<RequireAll>\nRequire all granted\n<RequireNone>\nRequire user bob\nRequire listed\n</RequireNone>\n</RequireAll>',
    ],
  ],
};

test('what only Apache could judge is refused, logged and left out of listings', () => {
  const scopes = Object.entries(UNSUPPORTED);
  const configuration = [
    load('authnz_ldap authn_socache auth_cas'),
    '<AuthnProviderAlias socache cached>\n</AuthnProviderAlias>\n',
    ...scopes.map(([name, [, lines]]) => guard(`/${name}`, ...lines)),
    guard('/either', 'Require claim a:b', 'Require user ann'),
  ];
  const files = Object.fromEntries([...Object.keys(UNSUPPORTED), 'either'].map((name) => [`www/${name}`, 'text']));
  return withSite(configuration.join(''), { ...files, users: `ann:${SHA1}\n` }, async ({ server, get }) => {
    for (const [name, [directive]] of scopes) {
      assert.is((await get(`/${name}`)).status, 501, name);
      assert.is((await get(`/${name}`, as('ann'))).status, 501, name);
      const line = `${directive} is not supported, so /${name} is refused`;
      await eventually(() => server.output().includes(line), line);
    }
    assert.is((await get('/either')).status, 401);
    assert.equal((await get('/', as('ann'))).text.match(/(?<=href=")\w+/g), ['either']);
  });
});

test.run();
