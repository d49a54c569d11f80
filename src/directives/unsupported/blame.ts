/** Finds the line that gave a request its handler, type or filter, for the log. */
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { cite } from './refusal.ts';

const CHOOSERS = {
  handler: /^(SetHandler|AddHandler|RewriteRule)$/i,
  type: /^(ForceType|AddType|RewriteRule)$/i,
  filter: /^(SetOutputFilter|AddOutputFilter|AddOutputFilterByType|FilterProvider)$/i,
};

/** ` (SetHandler at file:line)`, or nothing if no line is to blame. `name` is in lower case. */
export function citeChooser(request: Request, kind: keyof typeof CHOOSERS, name: Bytes): Bytes {
  const statements = [request.site.config.mainServer.section, request.server.section, ...request.sections]
    .flatMap((section) => section.directives.map(({ statement }) => statement))
    .filter((statement) => CHOOSERS[kind].test(statement.name));
  const chooser =
    statements.findLast(({ rawArgs }) => lowerCase(rawArgs).includes(name)) ??
    // Its argument is an expression, and so need not spell the name.
    statements.findLast((statement) => lowerCase(statement.name) === 'sethandler');
  return chooser ? ` (${cite(chooser)})` : '';
}
