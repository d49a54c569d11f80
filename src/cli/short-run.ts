/** Tunes V8 for a process that ends within a moment. Import it before all else. */
import type V8 from 'node:v8';
import { node20Binding } from '../text/node20.ts';

const FLAGS = [
  // Forty times V8's own: it would spend a third of the run on optimising code that it never gets to use.
  '--interrupt-budget=3000000',
  // Memory that is touched for the first time costs more than collecting the same memory again.
  '--semi-space-growth-factor=1',
  '--no-parallel-scavenge',
  // Compiling code that runs a few dozen times costs more than it saves.
  '--no-sparkplug',
];

// Later releases lack some of these flags, and `node:v8` would load all of Node's streams to set them.
const v8 = node20Binding('v8') as Pick<typeof V8, 'setFlagsFromString'> | undefined;

// A look at every folder of a site is no short run.
if (!process.argv.includes('--htaccess')) v8?.setFlagsFromString(FLAGS.join(' '));
