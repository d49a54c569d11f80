import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder may import only those before it: see docs/architecture.md. */
const LAYERS = [
  'text',
  'disk',
  'parser',
  'config',
  'request',
  'listing',
  'render',
  'directives',
  'server',
  'check',
  'export',
  'cli',
];
const PURE_LAYERS = { parser: ['disk'], render: ['disk', 'parser', 'config', 'request'] };
const MAY_USE_FS = ['disk', 'server', 'export'];

function importRules(layer, index) {
  const forbidden = [...LAYERS.slice(index + 1), ...(PURE_LAYERS[layer] ?? [])];
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `src/${layer} may not import this folder.` },
  ];
  if (!MAY_USE_FS.includes(layer)) patterns.push({ regex: '^(node:)?fs(/|$)', message: 'Paths are bytes: use Disk.' });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

// These treat bytes above 0x7f as Latin-1 letters and spaces, which damages UTF-8.
const unicodeMethods = ['toLowerCase', 'toUpperCase', 'trim', 'trimStart', 'trimEnd', 'localeCompare'].map(
  (property) => ({
    property,
    message: 'Use the ASCII-only helpers in src/text/bytes.ts.',
  }),
);

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'no-control-regex': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-restricted-properties': ['error', ...unicodeMethods],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  LAYERS.map(importRules),
);
