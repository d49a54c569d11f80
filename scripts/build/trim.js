// Plugins for esbuild that shorten the start of a program.
import fs from 'node:fs';

const read = (path) => fs.readFileSync(path, 'utf8');

/** A filter for the files whose paths end in one of `endings`, where a dot stands for any character. */
const endingIn = (endings) => new RegExp(`[\\\\/](${endings.join('|').replaceAll('/', '.')})$`);

/** Each keeps Chevrotain's behaviour, and spares work that it does at every start. */
const CHEVROTAIN_EDITS = {
  // It fills a table for all of UTF-16. Our lexers read bytes, and never look into it.
  'scan/lexer.js': ['initCharCodeToOptimizedIndexMap();', ''],
  // They run in its safe mode, which parses no pattern.
  'scan/lexer_public.js': ['clearRegExpParserCache();', ''],
  // V8 lays a prototype out anew for each method that is copied to it. A chain of the traits has the same methods.
  'parse/parser/utils/apply_mixins.js': [
    'baseCtors.forEach((baseCtor) => {',
    `let heir = derivedCtor;
    for (const trait of baseCtors.toReversed()) {
      Object.setPrototypeOf(heir.prototype, trait.prototype);
      heir = trait;
    }
    return;
    baseCtors.forEach((baseCtor) => {`,
  ],
  // The recording that follows undoes this, and takes longer for it.
  'parse/parser/parser.js': ['toFastProperties(this);', ''],
};

export const quickChevrotain = {
  name: 'quick-chevrotain',
  setup({ onLoad }) {
    for (const [file, [before, after]] of Object.entries(CHEVROTAIN_EDITS)) {
      onLoad({ filter: endingIn([`chevrotain/lib/src/${file}`]) }, ({ path }) => {
        const source = read(path);
        if (!source.includes(before)) throw new Error(`${path} no longer holds: ${before}`);
        return { contents: source.replace(before, after) };
      });
    }
  },
};

const EXPORTED_NAME = /^export (?:async )?(?:function\*?|class|const) (\w+)/gm;

/** Replaces all that `files` export with a function that throws, and so drops whatever only they import. */
export const leavingOut = (files) => ({
  name: 'leaving-out',
  setup({ onLoad }) {
    onLoad({ filter: endingIn(files) }, ({ path }) => {
      const names = Array.from(read(path).matchAll(EXPORTED_NAME), ([, name]) => `leftOut as ${name}`);
      const message = `this program is built without ${path.split(/[\\/]/).slice(-2).join('/')}`;
      return { contents: `function leftOut() { throw new Error(${JSON.stringify(message)}) } export { ${names} }` };
    });
  },
});
