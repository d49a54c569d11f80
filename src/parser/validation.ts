/** Defined by the build alone. */
declare const IS_BUNDLED: true | undefined;

/** Chevrotain checks a grammar at every start. That is left to the tests, which load the parsers from source. */
export const skipValidations = typeof IS_BUNDLED !== 'undefined';
