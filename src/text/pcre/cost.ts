import { childrenOf, isAnchored, type Node, type Pattern, type Repeat } from './tree.ts';

/** Some tens of milliseconds in V8's compiled code. */
const AFFORDABLE_STEPS = 30_000_000;
/** About as long in its linear engine, which interprets. */
const AFFORDABLE_LINEAR_STEPS = 5_000_000;

const SHORTEST = 16;

/** Upper bounds for a backtracking search through a part of a pattern. */
interface Cost {
  /** How many times the part can succeed, each of which starts the rest of the pattern anew. */
  readonly exits: number;
  readonly steps: number;
}

const ONE_STEP: Cost = { exits: 1, steps: 1 };

const oneAfterOther = (a: Cost, b: Cost): Cost => ({ exits: a.exits * b.exits, steps: a.steps + a.exits * b.steps });
const oneOrOther = (a: Cost, b: Cost): Cost => ({ exits: a.exits + b.exits, steps: a.steps + b.steps });

function repeatCost({ body, min, max }: Repeat, length: number): Cost {
  const { exits, steps } = costOf(body, length);
  const rounds = Math.min(max, min + length);
  if (exits === 1) return { exits: rounds - min + 1, steps: (rounds + 1) * steps };
  // 1 + exits + exits² + … is less than twice its last term.
  return { exits: 2 * exits ** rounds, steps: 2 * exits ** Math.max(rounds - 1, 0) * steps };
}

function costOf(node: Node, length: number): Cost {
  if (node.kind === 'repeat') return repeatCost(node, length);
  const children = childrenOf(node);
  if (children.length === 0) return ONE_STEP;
  const costs = children.map((child) => costOf(child, length));
  if (node.kind === 'choice') return costs.reduce(oneOrOther);
  const cost = costs.reduce(oneAfterOther, ONE_STEP);
  return node.kind === 'look' ? { exits: 1, steps: cost.steps } : cost;
}

/** A length up to which no subject can make a search for the pattern slow; -1 if there is none. */
export function longestForBacktracking({ root }: Pattern, maxSteps = AFFORDABLE_STEPS): number {
  const isTriedOnce = isAnchored(root);
  const isAffordable = (length: number): boolean => {
    const { exits, steps } = costOf(root, length);
    return length <= maxSteps && (exits + steps) * (isTriedOnce ? 1 : length) <= maxSteps;
  };
  if (!isAffordable(SHORTEST)) return -1;
  // The largest power of two, found by halving the range of its exponent.
  let longest = SHORTEST;
  for (let doublings = 16; doublings >= 1; doublings /= 2) {
    if (isAffordable(longest * 2 ** doublings)) longest *= 2 ** doublings;
  }
  return longest;
}

/** The number of nodes once counted repeats are written out. */
function sizeOf(node: Node): number {
  if (node.kind === 'repeat') return (node.max === Infinity ? node.min + 1 : node.max) * sizeOf(node.body) + 1;
  return childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 1);
}

/** The linear engine may visit every node for every byte, and copies the groups as it goes. */
export const longestForLinearEngine = ({ root, groupCount }: Pattern): number =>
  AFFORDABLE_LINEAR_STEPS / (sizeOf(root) * (1 + groupCount / 16));
