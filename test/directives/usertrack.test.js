import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withSite } from '../support/serve-site.js';

const CONFIGURATION = `CookieTracking On
<Location /netscape>
  CookieTracking On
  CookieExpires "2 weeks 3 days"
</Location>
<Location /all>
  CookieTracking On
  CookieName id
  CookieStyle RFC2965
  CookieDomain .a.test
  CookieExpires "plus 1 year 1 month 1 hour 1 minute 1 second"
  CookieSameSite lax
  CookieSecure On
  CookieHTTPOnly On
</Location>
`;

test('a client without a cookie gets a new one, in the style that is set', () =>
  withSite(CONFIGURATION, {}, async ({ get }) => {
    const cookieOf = async (path, header = 'set-cookie') => (await get(path)).headers[header].join('|');
    const first = await cookieOf('/');
    assert.match(first, /^Apache=[0-9a-f]+\.[0-9a-f]{13}; path=\/$/);
    assert.is.not(await cookieOf('/'), first);

    const [, start, end] = /\.(\w+); path=\/; expires=(\w{3}, \d\d-\w{3}-\d\d \S+ GMT)$/.exec(
      await cookieOf('/netscape'),
    );
    assert.is(Date.parse(end) / 1000 - Math.floor(parseInt(start, 16) / 1e6), 17 * 86_400);

    assert.is(
      (await cookieOf('/all', 'set-cookie2')).replace(/=[^;]+/, '=x'),
      'id=x; path=/; max-age=34131661; domain=.a.test; version=1; SameSite=Lax; Secure; HttpOnly',
    );
  }));

test.run();
