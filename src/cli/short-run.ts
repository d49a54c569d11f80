import { setFlagsFromString } from 'node:v8';

/** Some forty times V8's own. */
const BYTES_RUN_BEFORE_OPTIMISING = 3_000_000;

/**
 * The V8 of Node 20 optimises so early that a short run spends a quarter of its work on code that it never gets to
 * use. Later releases have no such flag.
 */
export function optimiseOnlyHotCode(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(`--interrupt-budget=${BYTES_RUN_BEFORE_OPTIMISING}`);
}
