import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withSite } from '../support/serve-site.js';

const CONFIGURATION = `ErrorDocument 404 "ids %{ENV:REDIRECT_UNIQUE_ID} %{ENV:UNIQUE_ID}"
<Directory {root}/www>
  Options FollowSymLinks
  RewriteEngine On
  RewriteRule ^old /new
</Directory>
`;

test('each request has an identifier of its own, which an internal redirect keeps', () =>
  withSite(CONFIGURATION, {}, async ({ get }) => {
    const [first, second] = [(await get('/old')).text, (await get('/old')).text];
    assert.match(first, /^ids ([\w-]{27}) \1$/);
    assert.is.not(first, second);
  }));

test.run();
