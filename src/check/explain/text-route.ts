/** The steps as text: a row for each line, and below it what the line did. */
import { counted, type Part, type Row } from './layout.ts';
import type { RouteStep, StepKind } from './report.ts';

/** Of a longer run of rules that do not match, only the number is given. */
const MAX_MISSES = 3;
/** A rule with `[N]` can go round thousands of times. */
const MAX_ROWS = 120;

/** What to say for a step that no line has asked for. */
const UNWRITTEN: Partial<Record<StepKind, string>> = {
  'directory-slash': 'DirectorySlash On, by default',
  'directory-index': 'DirectoryIndex index.html, by default',
};

const isMiss = (step: RouteStep | undefined): boolean => step?.kind === 'rewrite-pattern' && !step.matched;

function rowsOf({ kind, value, matched, by }: RouteStep): Row[] {
  const line = { text: by?.text ?? UNWRITTEN[kind] ?? kind, at: by };
  const test = `"${value}" ${matched ? 'matches' : 'does not match'}`;
  const tone = matched ? undefined : 'faint';
  switch (kind) {
    case 'rewrite-pattern':
      return [
        { ...line, tone },
        { text: test, tone, depth: 1 },
      ];
    case 'rewrite-condition':
      return [
        { ...line, tone, depth: 1 },
        { text: `${matched ? 'holds' : 'fails'} for "${value}"`, tone, depth: 2 },
      ];
    case 'internal-redirect':
      return [{ text: `the request starts again as ${value}`, tone: 'heading' }];
    case 'rewrite':
      return [{ text: `→ ${value}`, tone: 'notable', depth: 1 }];
    default:
      return value === '' ? [line] : [line, { text: `→ ${value}`, tone: 'notable', depth: 1 }];
  }
}

/** Runs of misses against the same text, and every other step alone. */
function runsOf(steps: readonly RouteStep[]): [RouteStep, ...RouteStep[]][] {
  const runs: [RouteStep, ...RouteStep[]][] = [];
  for (const step of steps) {
    const run = runs.at(-1);
    if (run && isMiss(step) && isMiss(run[0]) && run[0].value === step.value) run.push(step);
    else runs.push([step]);
  }
  return runs;
}

export function stepsPart(steps: readonly RouteStep[]): Part {
  const rows = runsOf(steps).flatMap((run): Row[] => {
    if (run.length <= MAX_MISSES) return run.flatMap(rowsOf);
    return [{ text: `${counted(run.length, 'rule')} do not match "${run[0].value}"`, at: run[0].by, tone: 'faint' }];
  });
  const cut = rows.length - MAX_ROWS;
  if (cut > 0) rows.splice(MAX_ROWS / 2, cut, { text: `… ${counted(cut, 'more row')}`, tone: 'faint' });
  return { heading: 'Steps', rows };
}
