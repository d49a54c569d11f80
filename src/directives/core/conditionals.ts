export const conditionalDirectives = {};

export const mergeConditionals = (): void => undefined;
