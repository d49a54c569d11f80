// Runs the bundled $PROGRAM with the arguments given, and keeps the code that V8 compiled for it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { cacheFile, loadProgram } from '../../src/cli/program-loader.ts';

// V8 takes compiled code only under the flags that made it, and the launcher has the default ones.
v8.setFlagsFromString = () => undefined;
// The checker sets them through Node's binding, which has the same function.
process.binding = () => v8;

const folder = path.resolve('dist');
const name = process.env.PROGRAM;
const program = loadProgram(folder, name, createRequire(`${folder}/`));
process.on('exit', () => fs.writeFileSync(cacheFile(folder, name), program.createCache()));
program.run();
