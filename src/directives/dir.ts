import { any, findChoice, flag, parsed, word } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { append } from '../config/growing.ts';
import { defineSettings } from '../config/settings.ts';
import { ruleMethod } from '../request/methods.ts';
import { defineModule } from '../request/module.ts';
import type { Named } from '../request/precedents.ts';
import type { Request } from '../request/request.ts';
import { selfUrl } from '../request/self.ts';
import { isRedirect, type Status } from '../request/status.ts';
import { adopt, adoptHeaders, lookUpUri } from '../request/subrequest.ts';
import { type Bytes, equalsIgnoringCase, leadingInteger } from '../text/bytes.ts';
import { escapePath } from '../text/escape.ts';
import { DIRECTORY_TYPE, REWRITE_HANDLER } from './handlers.ts';

interface DirSettings {
  readonly indexFiles: readonly Bytes[];
  readonly redirectToSlash: boolean;
  readonly indexRedirect: Status | undefined;
  readonly respectHandler: boolean;
  readonly fallback: Bytes | undefined;
}

export const dirSettings = defineSettings<DirSettings>({
  defaults: {
    indexFiles: ['index.html'],
    redirectToSlash: true,
    indexRedirect: undefined,
    respectHandler: false,
    fallback: undefined,
  },
});

/** A lookup succeeds for almost any URL, with the rest as path info; only a real file counts. */
const isServable = (sub: Request): boolean =>
  sub.status === 200 && (sub.kind === 'file' || sub.handler === 'proxy-server');

function redirect(request: Request, status: Status, target: Bytes): Status {
  request.headersOut.set('Location', selfUrl(request, target));
  return status;
}

function useIndexFile(request: Request, { indexFiles, indexRedirect }: DirSettings): Status | undefined {
  let failure: Status | undefined;
  for (const name of indexFiles) {
    const sub = lookUpUri(request, name + request.search);
    if (isServable(sub)) {
      // Unlike the redirect to a slash, Apache does not escape this one.
      if (indexRedirect) return redirect(request, indexRedirect, sub.uri);
      adopt(request, sub);
      return undefined;
    }
    if (isRedirect(sub.status) || (indexFiles.length === 1 && (sub.status === 401 || sub.status === 406))) {
      adoptHeaders(request, sub);
      return sub.status;
    }
    // An index file that is refused must not give way to a listing.
    if (sub.status !== 200 && sub.status !== 404) failure = sub.status;
  }
  return failure;
}

const hasSlash = ({ uri }: Named): boolean => uri.endsWith('/');

function fixDirectory(request: Request, settings: DirSettings): Status | undefined {
  request.handler ??= DIRECTORY_TYPE;
  if (request.pathInfo !== '') return undefined;
  if (!request.ask(hasSlash, undefined)) {
    const isDelicate = ruleMethod(request.method) !== 'GET' && request.env.has('redirect-carefully');
    return settings.redirectToSlash && !isDelicate
      ? redirect(request, 301, `${escapePath(request.uri)}/${request.search}`)
      : undefined;
  }
  const isTaken =
    request.handler === REWRITE_HANDLER || (settings.respectHandler && request.handler !== DIRECTORY_TYPE);
  return isTaken ? undefined : useIndexFile(request, settings);
}

function useFallback(request: Request, fallback: Bytes): Status | undefined {
  const sub = lookUpUri(request, fallback + request.search);
  if (isServable(sub)) adopt(request, sub);
  else if (isRedirect(sub.status)) adoptHeaders(request, sub);
  return sub.status === 200 || sub.status === 404 ? undefined : sub.status;
}

function fixups(request: Request): Status | undefined {
  if (request.kind === 'file') return undefined;
  const settings = request.settings.of(dirSettings);
  if (request.kind) return fixDirectory(request, settings);
  return settings.fallback === undefined || request.handler !== undefined
    ? undefined
    : useFallback(request, settings.fallback);
}

function readRedirectStatus(text: Bytes): Status | undefined {
  const status =
    findChoice({ On: 302, Off: 0, permanent: 301, temp: 302, seeother: 303 }, text) ?? (leadingInteger(text) || -1);
  if (status !== 0 && !isRedirect(status))
    throw badWord(text, 'On, Off, permanent, temp, seeother or a status from 300 to 399');
  return status || undefined;
}

/** mod_dir: the trailing-slash redirect, index files and the fallback. */
export const dir = defineModule({
  name: 'dir',
  directives: {
    DirectoryIndex: dirSettings.directive({
      args: [any(word('url'))],
      override: 'Indexes',
      help: 'The files to send in place of a listing, or "disabled".',
      apply: ([names], { indexFiles }) => ({
        indexFiles: equalsIgnoringCase(names.join(' '), 'disabled') ? [] : append(indexFiles, names),
      }),
    }),
    DirectoryIndexRedirect: dirSettings.directive({
      args: [parsed('On|Off|permanent|temp|seeother|3xx', readRedirectStatus)],
      override: 'Indexes',
      help: 'Redirect the client to the index file.',
      apply: ([indexRedirect]) => ({ indexRedirect }),
    }),
    DirectorySlash: dirSettings.directive({
      args: [flag],
      override: 'Indexes',
      help: 'Redirect /folder to /folder/.',
      apply: ([redirectToSlash]) => ({ redirectToSlash }),
    }),
    DirectoryCheckHandler: dirSettings.directive({
      args: [flag],
      override: 'Indexes',
      help: 'Look for no index file in a folder that has a handler.',
      apply: ([respectHandler]) => ({ respectHandler }),
    }),
    FallbackResource: dirSettings.directive({
      args: [word('url|disabled')],
      override: 'Indexes',
      help: 'What to send for a URL that leads to no file.',
      apply: ([url]) => ({ fallback: equalsIgnoringCase(url, 'disabled') ? undefined : url }),
    }),
  },
  hooks: { fixups },
});
