/** Compiles the parts of an expression whose value is text. */
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { WordNode } from '../../parser/expression/tree.ts';
import { type Bytes, lowerCase, upperCase } from '../../text/bytes.ts';
import { FILE_FUNCTIONS } from './files.ts';
import { FUNCTIONS, type TextFunction } from './functions.ts';
import { EvaluationError, type Value } from './run.ts';
import { expressionFunctions, type ExpressionOrigin, expressionVariables } from './types.ts';
import { builtInVariable } from './variables.ts';

/** Nested `base64()`, or matches that feed `$0$0` to the next, would otherwise grow without end. */
const MAX_BYTES = { operator: 16 * 1024 * 1024, others: 256 * 1024 };

export interface Compilation {
  readonly origin: ExpressionOrigin;
  /** Collects the variables that are named, in capitals. */
  readonly variables: Set<Bytes>;
}

const isOperator = ({ scope, isRestricted }: ExpressionOrigin): boolean => !scope.htaccess && !isRestricted;

function compileVariable(written: Bytes, { origin, variables }: Compilation): Value {
  const name = upperCase(written);
  variables.add(name);
  const builtIn = builtInVariable(name);
  if (builtIn) return builtIn;
  for (const [known, read] of origin.environment.modules.entries(expressionVariables)) {
    const fits = known.endsWith('*') ? name.startsWith(known.slice(0, -1)) : name === known;
    if (fits) return ({ request }) => read(request, name);
  }
  throw badWord(written, 'a known variable');
}

function findFunction(written: Bytes, compilation: Compilation): TextFunction {
  const name = lowerCase(written);
  if (FILE_FUNCTIONS.has(name) && !isOperator(compilation.origin)) {
    throw new DirectiveError(`"${written}" reads files, which only the server's own configuration may do`, {
      word: written,
    });
  }
  const builtIn = FUNCTIONS.get(name) ?? FILE_FUNCTIONS.get(name);
  if (builtIn) return builtIn;
  const provided = compilation.origin.environment.modules.entries(expressionFunctions).get(name);
  if (!provided) throw badWord(written, 'a known function');
  return (argument, { request }) => provided(request, argument);
}

function bounded(text: Bytes, { origin }: Compilation): Bytes {
  const limit = MAX_BYTES[isOperator(origin) ? 'operator' : 'others'];
  if (text.length > limit) throw new EvaluationError(`a value is longer than ${limit} bytes`);
  return text;
}

export function compileWord(node: WordNode, compilation: Compilation): Value {
  switch (node.kind) {
    case 'text':
      return () => node.text;
    case 'variable':
      return compileVariable(node.name, compilation);
    case 'capture':
      return ({ captures }) => captures?.[node.number] ?? '';
    case 'call': {
      const [call, argument] = [findFunction(node.name, compilation), compileWord(node.argument, compilation)];
      return (run) => bounded(call(argument(run), run) ?? '', compilation);
    }
    case 'join': {
      const parts = node.parts.map((part) => compileWord(part, compilation));
      return (run) => parts.reduce((text, part) => bounded(text + part(run), compilation), '');
    }
  }
}
