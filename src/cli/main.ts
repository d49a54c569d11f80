import { compareCommand } from './compare.ts';
import { configtestCommand } from './configtest.ts';
import { explainCommand } from './explain.ts';
import { exportCommand } from './export.ts';
import { runProgram } from './program.ts';
import { serveCommand } from './serve.ts';

void runProgram([serveCommand, configtestCommand, explainCommand, exportCommand, compareCommand]);
