/** The configuration as text, once includes, conditions and variables are resolved. */
import type { Config } from '../../config/config.ts';
import { lineOf } from '../../config/diagnostic.ts';
import type { Statement } from '../../config/directive.ts';
import type { Bytes } from '../../text/bytes.ts';

interface Line {
  readonly path: Bytes;
  /** Undefined for a closing tag. */
  readonly number: number | undefined;
  readonly text: Bytes;
}

type Filter = (statement: Statement) => boolean;

/** A section is shown if it is wanted itself, or holds something that is. */
function linesOf(statement: Statement, isWanted: Filter, indent = ''): Line[] {
  const { name, rawArgs, place, body } = statement;
  const inner = body.flatMap((child) => linesOf(child, isWanted, `${indent}  `));
  if (inner.length === 0 && !isWanted(statement)) return [];
  const { path } = place.source;
  const text = indent + (rawArgs === '' ? name : `${name} ${rawArgs}`);
  if (!name.startsWith('<')) return [{ path, number: lineOf(place), text }];
  return [
    { path, number: lineOf(place), text: `${text}>` },
    ...inner,
    { path, number: undefined, text: `${indent}</${name.slice(1)}>` },
  ];
}

/** With line numbers, and the name of the file wherever it changes. Not escaped. */
export function outline(config: Config, isWanted: Filter = () => true): Bytes {
  // A directive that several modules declare is recorded once for each.
  const statements = new Set(config.mainServer.section.directives.map(({ statement }) => statement));
  for (const statement of statements) for (const child of statement.body) statements.delete(child);
  return [...statements]
    .flatMap((statement) => linesOf(statement, isWanted))
    .map(({ path, number, text }, index, lines) => {
      const heading = path === lines[index - 1]?.path ? '' : `In file: ${path}\n`;
      return `${heading}${String(number ?? '').padStart(5)}: ${text}\n`;
    })
    .join('');
}
