/** Compiles the parts of an expression that are true or false. */
import { toRegex } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import type { CallNode, ConditionNode, MatchNode, WordNode } from '../../parser/expression/tree.ts';
import { canonicalAddress, type Subnet } from '../../text/address.ts';
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { compileGlob } from '../../text/wildcard.ts';
import { toSubnet } from '../client-tests.ts';
import { FILE_OPERATORS } from './files.ts';
import { COMPARISONS, GLOB_OPERATORS, UNARY_OPERATORS } from './operators.ts';
import type { Test, Value } from './run.ts';
import { expressionLists } from './types.ts';
import { type Compilation, compileWord } from './words.ts';

function constantSubnet(operator: Bytes, node: WordNode): Subnet {
  if (node.kind === 'text') return toSubnet(node.text);
  throw new DirectiveError(`${operator} needs a network that is written out`, { word: operator });
}

function compileUnary(operator: Bytes, node: WordNode, compilation: Compilation): Test {
  if (operator === '-R') {
    const contains = constantSubnet(operator, node);
    return ({ request }) => contains(request.clientAddress);
  }
  if (FILE_OPERATORS.has(operator) && compilation.origin.isRestricted) throw badWord(operator, 'allowed in a page');
  const holds = UNARY_OPERATORS.get(operator) ?? FILE_OPERATORS.get(operator);
  if (!holds) throw badWord(operator, 'a known operator');
  const operand = compileWord(node, compilation);
  return (run) => holds(operand(run), run);
}

function compileBinary(operator: Bytes, left: Value, node: WordNode, compilation: Compilation): Test {
  if (lowerCase(operator) === '-ipmatch') {
    const contains = constantSubnet(operator, node);
    return (run) => contains(canonicalAddress(left(run)));
  }
  const right = compileWord(node, compilation);
  const compare = COMPARISONS.get(operator);
  if (compare) {
    return (run) => {
      // Apache works out the right side first, which shows in `Vary`.
      const second = right(run);
      return compare(left(run), second);
    };
  }
  const options = GLOB_OPERATORS.get(lowerCase(operator));
  if (!options) throw badWord(operator, 'a known operator');
  const constant = node.kind === 'text' ? compileGlob(node.text, options) : undefined;
  return (run) => (constant ?? compileGlob(right(run), options))(left(run));
}

/** Only a pattern with groups touches `$0` to `$9`, and then a failed match empties them. */
function compileMatch({ subject: node, pattern, ignoreCase }: MatchNode, compilation: Compilation): Test {
  const subject = compileWord(node, compilation);
  const regex = toRegex(pattern, { ignoreCase });
  // With an empty alternative in front, any pattern matches and so shows its groups.
  const hasGroups = pattern.includes('(') && toRegex(`|${pattern}`).exec('')?.groups.length !== 1;
  if (!hasGroups) return (run) => regex.test(subject(run));
  return (run) => {
    run.captures = regex.exec(subject(run))?.groups;
    return run.captures !== undefined;
  };
}

function compileListCall(subject: Value, { name, argument: node }: CallNode, compilation: Compilation): Test {
  const list = compilation.origin.environment.modules.entries(expressionLists).get(lowerCase(name));
  if (!list) throw badWord(name, 'a known list function');
  const argument = compileWord(node, compilation);
  return (run) => list(run.request, argument(run)).includes(subject(run));
}

function compileList(subject: Value, nodes: readonly WordNode[], compilation: Compilation): Test {
  // Apache tries the last word first, which shows in `Vary`.
  const words = nodes.map((node) => compileWord(node, compilation)).reverse();
  return (run) => {
    const wanted = subject(run);
    return words.some((word) => word(run) === wanted);
  };
}

export function compileCondition(node: ConditionNode, compilation: Compilation): Test {
  switch (node.kind) {
    case 'constant':
      return () => node.value;
    case 'not': {
      const operand = compileCondition(node.operand, compilation);
      return (run) => !operand(run);
    }
    case 'all':
    case 'any': {
      const operands = node.operands.map((operand) => compileCondition(operand, compilation));
      return node.kind === 'all'
        ? (run) => operands.every((test) => test(run))
        : (run) => operands.some((test) => test(run));
    }
    case 'unary':
      return compileUnary(node.operator, node.operand, compilation);
    case 'comparison':
    case 'binary':
      return compileBinary(node.operator, compileWord(node.left, compilation), node.right, compilation);
    case 'match':
      return compileMatch(node, compilation);
    case 'in':
      return compileList(compileWord(node.subject, compilation), node.list, compilation);
    case 'in-call':
      return compileListCall(compileWord(node.subject, compilation), node.call, compilation);
  }
}
