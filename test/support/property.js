import fc from 'fast-check';

/** The same examples on every run. */
export const SEEDED = { seed: 20_240_229, numRuns: 300 };

export const stringOf = (pieces, maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));
