// Runs the uvu suites (all, or those whose path matches the argument) and ends with one line of totals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const pattern = `(${process.argv[2] ?? ''}).*\\.test\\.js$`;
const uvu = spawn(process.execPath, ['--import', 'tsx', 'node_modules/uvu/bin.js', 'test', pattern], {
  env: { ...process.env, ...(process.stdout.isTTY ? {} : { NO_COLOR: '1' }) },
  stdio: ['ignore', 'pipe', 'inherit'],
});

let output = '';
uvu.stdout.on('data', (chunk) => (output += chunk)).pipe(process.stdout);
const [exitCode] = await once(uvu, 'close');

const count = (label) =>
  Number(new RegExp(`^ +${label}: +(\\d+)`, 'm').exec(stripVTControlCharacters(output))?.[1] ?? 0);
const passed = count('Passed');
// A crash leaves no totals, and must still count as a failure.
const failed = Math.max(count('Total') - passed, exitCode === 0 && passed > 0 ? 0 : 1);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
