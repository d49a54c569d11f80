// Runs the bundled program with the arguments given, and keeps the code that V8 compiled for it.
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { cacheFile, loadProgram } from '../src/cli/program-loader.ts';

// V8 takes compiled code only under the flags that made it, and the launcher has the default ones.
v8.setFlagsFromString = () => undefined;

const folder = path.resolve('dist');
const program = loadProgram(folder);
process.on('exit', () => fs.writeFileSync(cacheFile(folder), program.createCache()));
program.run();
