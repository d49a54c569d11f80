import { randomBytes } from 'node:crypto';
import { flag, oneOf, parsed, word } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { defineSettings } from '../config/settings.ts';
import { splitWords } from '../parser/words.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { type Bytes, leadingInteger, lowerCase } from '../text/bytes.ts';
import { strftime } from '../text/strftime.ts';

interface CookieSettings {
  readonly isTracking: boolean;
  readonly name: Bytes;
  readonly style: 'netscape' | 'rfc2109' | 'rfc2965';
  readonly domain: Bytes | undefined;
  readonly sameSite: Bytes | undefined;
  readonly isSecure: boolean;
  readonly isHttpOnly: boolean;
}

const DEFAULTS: CookieSettings = {
  isTracking: false,
  name: 'Apache',
  style: 'netscape',
  domain: undefined,
  sameSite: undefined,
  isSecure: false,
  isHttpOnly: false,
};

// Nothing is inherited: a section with any one of these directives starts from scratch.
const cookieSettings = defineSettings({ defaults: DEFAULTS, merge: (_, add) => ({ ...DEFAULTS, ...add }) });

/** The lifetime alone is inherited. */
const lifetimeSettings = defineSettings({ defaults: { seconds: 0 } });

const DAY = 86_400;
/** By as much of their names as Apache reads. */
const UNITS = Object.entries({ y: 365 * DAY, mo: 30 * DAY, w: 7 * DAY, d: DAY, h: 3600, mi: 60, s: 1 });
const MAX_SECONDS = 2 ** 31 - 1;

function readPeriod(words: readonly Bytes[]): number {
  let seconds = 0;
  for (let at = 0; at < words.length; at += 2) {
    const [count = '', unit = ''] = words.slice(at, at + 2);
    if (!/^\d/.test(count)) throw badWord(count, 'a number');
    const length = UNITS.find(([start]) => lowerCase(unit).startsWith(start))?.[1];
    if (!length) throw badWord(unit || count, 'a period in years, months, weeks, days, hours, minutes or seconds');
    seconds += leadingInteger(count) * length;
  }
  return seconds;
}

function readLifetime(text: Bytes): number {
  const isNumber = /^\d/.test(text) && /\d$/.test(text);
  const seconds = isNumber ? leadingInteger(text) : readPeriod(splitWords(text).slice(/^p/i.test(text) ? 1 : 0));
  return Math.min(seconds, MAX_SECONDS);
}

function readDomain(text: Bytes): Bytes {
  if (!/^\..*\./s.test(text)) throw badWord(text, 'a domain that starts with a dot and has another, as .example.com');
  return text;
}

function sentValue({ headersIn }: Request, name: Bytes): Bytes | undefined {
  const pairs = headersIn.get('Cookie')?.split(/[;,][ \t]*/) ?? [];
  return pairs.find((pair) => pair.startsWith(`${name}=`) && pair !== `${name}=`)?.slice(name.length + 1);
}

function attributesOf(request: Request, { style, domain, sameSite, isSecure, isHttpOnly }: CookieSettings): Bytes[] {
  const { seconds } = request.settings.of(lifetimeSettings);
  const end = strftime('%a, %d-%b-%y %H:%M:%S GMT', request.exchange.time + seconds * 1000, 'GMT');
  return [
    'path=/',
    seconds > 0 && (style === 'netscape' ? `expires=${end}` : `max-age=${seconds}`),
    domain !== undefined && `domain=${domain}${style === 'rfc2965' ? '; version=1' : ''}`,
    sameSite !== undefined && `SameSite=${sameSite}`,
    isSecure && 'Secure',
    isHttpOnly && 'HttpOnly',
  ].filter((attribute) => attribute !== false);
}

function setCookie(request: Request, settings: CookieSettings): Bytes {
  const value = `${randomBytes(4).readUInt32BE().toString(16)}.${(request.exchange.time * 1000).toString(16)}`;
  const cookie = [`${settings.name}=${value}`, ...attributesOf(request, settings)].join('; ');
  request.errorHeadersOut.add(settings.style === 'rfc2965' ? 'Set-Cookie2' : 'Set-Cookie', cookie);
  return value;
}

/** The note is for `%{cookie}n` in a log. */
function track(request: Request): undefined {
  if (request.main) return;
  const settings = request.settings.of(cookieSettings);
  if (settings.isTracking)
    request.notes.set('cookie', sentValue(request, settings.name) ?? setCookie(request, settings));
}

/** mod_usertrack: a cookie that tells visitors apart in the logs. */
export const usertrack = defineModule({
  name: 'usertrack',
  directives: {
    CookieTracking: cookieSettings.directive({
      args: [flag],
      override: 'FileInfo',
      help: 'Give a tracking cookie to each client that has none.',
      apply: ([isTracking]) => ({ isTracking }),
    }),
    CookieName: cookieSettings.directive({
      args: [word('name')],
      override: 'FileInfo',
      help: 'The name of the tracking cookie.',
      apply: ([name]) => ({ name }),
    }),
    CookieStyle: cookieSettings.directive({
      args: [
        oneOf({ Netscape: 'netscape', Cookie: 'rfc2109', RFC2109: 'rfc2109', Cookie2: 'rfc2965', RFC2965: 'rfc2965' }),
      ],
      override: 'FileInfo',
      help: 'The form of the header that sets the cookie.',
      apply: ([style]) => ({ style }),
    }),
    CookieDomain: cookieSettings.directive({
      args: [parsed('.domain', readDomain)],
      override: 'FileInfo',
      help: 'The domain that the cookie is sent to.',
      apply: ([domain]) => ({ domain }),
    }),
    CookieExpires: lifetimeSettings.directive({
      args: [parsed('seconds|"2 weeks 3 days"', readLifetime)],
      override: 'FileInfo',
      help: 'How long the cookie lasts.',
      apply: ([seconds], _, { section }) => {
        // Like the other directives, it cuts its section off from the cookie settings around it.
        section.update(cookieSettings, {});
        return { seconds };
      },
    }),
    CookieSameSite: cookieSettings.directive({
      args: [oneOf({ None: 'None', Lax: 'Lax', Strict: 'Strict' })],
      override: 'FileInfo',
      help: 'Whether the cookie goes with requests from other sites.',
      apply: ([sameSite]) => ({ sameSite }),
    }),
    CookieSecure: cookieSettings.directive({
      args: [flag],
      override: 'FileInfo',
      help: 'Have the cookie sent over HTTPS alone.',
      apply: ([isSecure]) => ({ isSecure }),
    }),
    CookieHTTPOnly: cookieSettings.directive({
      args: [flag],
      override: 'FileInfo',
      help: 'Hide the cookie from scripts in the page.',
      apply: ([isHttpOnly]) => ({ isHttpOnly }),
    }),
  },
  hooks: { fixups: track },
});
