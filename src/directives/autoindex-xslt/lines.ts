import { splitWords } from '../../parser/words.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';

/** For each of the request's sections that has the directive, from the outermost on, the words of each such line. */
export function linesOf({ site, server, sections }: Request, directive: string): Bytes[][][] {
  return [...new Set([site.config.mainServer.section, server.section, ...sections])]
    .map(({ directives }) => directives.filter(({ statement }) => equalsIgnoringCase(statement.name, directive)))
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(({ statement }) => splitWords(statement.rawArgs)));
}
