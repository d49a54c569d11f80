import type { Bytes } from '../text/bytes.ts';
import type { Source } from './diagnostic.ts';
import type { Environment } from './environment.ts';
import { Registry } from './module.ts';

/** What a built-in module has read around the main configuration. */
export interface Surroundings {
  /** Read before everything else, so that any line overrides them. */
  readonly defaults?: Source;
  /** Asked once the main file is read. */
  readonly laterFiles?: (environment: Environment) => readonly Bytes[];
}

export const surroundings = new Registry<Surroundings>();
