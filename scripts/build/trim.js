// Plugins for esbuild that shorten the start of a program.
import fs from 'node:fs';
import { resolve } from 'node:path';

export const CHEVROTAIN = 'node_modules/chevrotain/lib/src';

/** Bundles what `change` makes of the text of `file`. The build fails if there is no such file. */
function replaceFile({ onLoad }, file, change) {
  const path = fs.realpathSync(resolve(file));
  const contents = change(fs.readFileSync(path, 'utf8'));
  onLoad({ filter: new RegExp(`^${path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`) }, () => ({ contents }));
}

function withoutCall(call) {
  return (source) => {
    if (!source.includes(call)) throw new Error(`Chevrotain no longer calls ${call}`);
    return source.replace(call, '');
  };
}

/** Stands for Chevrotain's function of this name. V8 lays a prototype out anew for each method that is copied to it. */
function applyMixins(parser, traits) {
  let heir = parser;
  for (const trait of traits.toReversed()) {
    Object.setPrototypeOf(heir.prototype, trait.prototype);
    heir = trait;
  }
}

/** Each keeps Chevrotain's behaviour, and spares work that it does at every start. */
const CHEVROTAIN_CHANGES = {
  // It fills a table for all of UTF-16. Our lexers read bytes, and never look into it.
  'scan/lexer.js': withoutCall('initCharCodeToOptimizedIndexMap();'),
  // They run in its safe mode, which parses no pattern.
  'scan/lexer_public.js': withoutCall('clearRegExpParserCache();'),
  // The recording that follows undoes this, and takes longer for it.
  'parse/parser/parser.js': withoutCall('toFastProperties(this);'),
  'parse/parser/utils/apply_mixins.js': () => `export ${applyMixins}`,
};

export const quickChevrotain = {
  name: 'quick-chevrotain',
  setup(build) {
    for (const [file, change] of Object.entries(CHEVROTAIN_CHANGES))
      replaceFile(build, `${CHEVROTAIN}/${file}`, change);
  },
};

const EXPORTED_NAME = /^export (?:async )?(?:function\*?|class|const) (\w+)/gm;

/** It ends the process: an exception would pass for a failed request, and a finding would be lost in silence. */
function stubOf(file, source) {
  const names = Array.from(source.matchAll(EXPORTED_NAME), ([, name]) => `leftOut as ${name}`);
  return `function leftOut() {
    console.error('htindex: internal error: this command is built without ${file}');
    process.exit(70);
  }
  export { ${names.join()} };`;
}

/** Drops `files`, and whatever only they import. What the rest imports from them must be functions or classes. */
export const leavingOut = (files) => ({
  name: 'leaving-out',
  setup(build) {
    for (const file of files) replaceFile(build, file, (source) => stubOf(file, source));
  },
});
