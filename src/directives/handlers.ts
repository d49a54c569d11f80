/** Handler names that several modules must agree on. */

/** The type of a directory, and so the handler that lists it. */
export const DIRECTORY_TYPE = 'httpd/unix-directory';

/** Set by a per-directory `RewriteRule` that will redirect internally. */
export const REWRITE_HANDLER = 'redirect-handler';

export const CGI_HANDLER = 'cgi-script';

/** The note that `ScriptAlias` leaves, which stands in for `Options ExecCGI`. */
export const SCRIPT_ALIAS_NOTE = 'alias-forced-type';
