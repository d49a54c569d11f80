import { defineSettings } from '../../config/settings.ts';
import type { LogEntry } from '../../request/log.ts';
import type { Bytes } from '../../text/bytes.ts';
import { lazy } from '../../text/lazy.ts';
import { compileErrorFormat, type ErrorFormat } from './error-format.ts';
import { assignLogIds, logIdOf } from './ids.ts';

interface ErrorLogSettings {
  /** A file, or a program after `|`. Undefined for the terminal. */
  readonly errorLog: Bytes | undefined;
  readonly format: ErrorFormat;
  readonly connectionFormats: readonly ErrorFormat[];
  readonly requestFormats: readonly ErrorFormat[];
}

const USUAL_FORMAT = String.raw`[%{u}t] [%m:%l] [pid %P:tid %T] [client\ %a] %M% ,\ referer:\ %{Referer}i`;

const usualFormat = lazy(() => compileErrorFormat(USUAL_FORMAT, 'message'));

export const errorLogSettings = defineSettings<ErrorLogSettings>({
  defaults: {
    errorLog: undefined,
    format: (entry) => usualFormat()(entry),
    connectionFormats: [],
    requestFormats: [],
  },
});

/** The lines that an entry adds to the error log. */
export function formatEntry(entry: LogEntry): Bytes {
  const { format, connectionFormats, requestFormats } = entry.server.settings.of(errorLogSettings);
  const { request } = entry;
  if (!request) return format(entry);
  const formats = [
    ...(logIdOf(request.exchange.connection) === undefined ? connectionFormats : []),
    ...(logIdOf(request.exchange) === undefined ? requestFormats : []),
    format,
  ];
  assignLogIds(request);
  return formats.map((render) => render(entry)).join('');
}
