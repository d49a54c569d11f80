import type { Bytes } from '../text/bytes.ts';

/** The methods that Apache knows by name. A file answers 405 to these where it answers 501 to others. */
export const KNOWN_METHODS: ReadonlySet<Bytes> = new Set(
  `GET HEAD PUT POST DELETE CONNECT OPTIONS TRACE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK VERSION-CONTROL
   CHECKOUT UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY BASELINE-CONTROL MERGE`.split(/\s+/),
);

/** Rules and handlers treat HEAD as GET. */
export const ruleMethod = (method: Bytes): Bytes => (method === 'HEAD' ? 'GET' : method);

/** The value of the `Allow` header. */
export const allowedMethods = (traceEnabled: boolean): Bytes => `GET,POST,OPTIONS,HEAD${traceEnabled ? ',TRACE' : ''}`;
