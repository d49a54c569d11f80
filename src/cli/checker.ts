/** `configtest` alone. Editors and hooks run it on every save, and most of its time goes to loading code. */
import './short-run.ts';
import { configtestCommand } from './configtest.ts';
import { runProgram } from './program.ts';

// All is written by then, and Node need not take its heap apart.
void runProgram([configtestCommand]).then(() => process.exit());
