/** The value of a `Header` line: text with `%` tags, or a string expression. */
import { loadavg } from 'node:os';
import { badWord } from '../../config/diagnostic.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { stringExpression } from '../expression/index.ts';
import { expressionFunctions, type ExpressionOrigin } from '../expression/types.ts';

export type Format = (request: Request) => Bytes;

const ESCAPES: Readonly<Record<string, Bytes>> = { '\\': '\\', n: '\n', r: '\r', t: '\t' };

/** A variable may hold a decoded URL, whose line breaks must not start a new header. */
const oneLine = (value: Bytes | undefined): Bytes => value?.replace(/[\r\n]/g, ' ') ?? '(null)';

function tlsVariable(request: Request, name: Bytes): Bytes | undefined {
  const value = request.site.config.environment.modules.entries(expressionFunctions).get('ssl')?.(request, name);
  return value === '' ? undefined : value;
}

const TAGS: Readonly<Record<string, (request: Request, name: Bytes) => Bytes>> = {
  e: (request, name) => oneLine(request.env.get(name)),
  s: (request, name) => oneLine(tlsVariable(request, name)),
  t: ({ exchange }) => `t=${exchange.time * 1000}`,
  D: ({ exchange }) => `D=${(Date.now() - exchange.time) * 1000}`,
  l: () =>
    `l=${loadavg()
      .map((load) => load.toFixed(2))
      .join('/')}`,
  // The shares of idle and busy workers. A request holds no worker here, so none is ever taken.
  i: () => 'i=100',
  b: () => 'b=0',
};

function compilePart([text, name = '', letter]: RegExpExecArray): Format {
  if (letter === undefined) {
    const literal = text === '%%' ? '%' : text.replace(/\\([\\nrt])/g, (_, char: string) => ESCAPES[char] ?? char);
    return () => literal;
  }
  const tag = TAGS[letter];
  if (!tag) throw badWord(text, 'a known format: write %% for a percent sign');
  return (request) => tag(request, name);
}

export function compileFormat(text: Bytes, origin: ExpressionOrigin): Format {
  if (text.startsWith('expr=')) return stringExpression(text.slice('expr='.length), origin);
  const parts = Array.from(text.matchAll(/[^%]+|%%|%$|%(?:\{([^}]*)\}*)?(.?)/gs), compilePart);
  return (request) => parts.reduce((value, part) => value + part(request), '');
}
