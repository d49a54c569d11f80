/** Tunes V8 for a process that ends within a moment. Import it before all else. */
import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Forty times V8's own: it would spend a third of the run on optimising code that it never gets to use.
  '--interrupt-budget=3000000',
  // Memory that is touched for the first time costs more than collecting the same memory again.
  '--semi-space-growth-factor=1',
  '--no-parallel-scavenge',
];

// Later releases lack some of these flags, and complain of them.
if (process.versions.node.startsWith('20.')) setFlagsFromString(FLAGS.join(' '));
