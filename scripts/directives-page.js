// The text of docs/directives.md, made from the tables of directives.
import { usageOf } from '../src/config/args.ts';
import { displayName, OVERRIDE_CLASSES } from '../src/config/directive.ts';
import { overrideClassesOf, whereOf } from '../src/config/scope.ts';
import { MODULES } from '../src/directives/index.ts';

export const PAGE = new URL('../docs/directives.md', import.meta.url);

const INTRODUCTION = `# Directives

<!-- Made by \`npx tsx scripts/write-docs.js\`. Change the declarations in src/directives, not this page. -->

Every directive of every module that Apache 2.4 ships is in one of four states.

| state | meaning |
| --- | --- |
| implemented | It works as in Apache. These are the rows of the tables below. |
| inert | It tunes Apache's processes, caches or buffers. It is accepted in silence, and changes no answer. |
| ignored | It is not supported. The summary at start names it, and the site is served without it. |
| refused | It is not supported, and guards or runs something. That gets 501, and the error log names the line. |

An unsupported module's handlers, \`Require\` providers and filters that edit content are refused too.

**Where** is \`global\` (outside every section), \`server\` (there, or in \`<VirtualHost>\`), \`directory\` (in
\`<Directory>\`, \`<Files>\`, \`<Location>\` and \`<If>\`) or \`anywhere\`. **Override** is the \`AllowOverride\` class that
admits the directive to \`.htaccess\`.`;

const STATES = ['inert', 'ignored', 'refused'];

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (heads, rows) => [heads, heads.map(() => '---'), ...rows].map(row).join('\n');
const byName = ([a], [b]) => (a.replace('<', '').toLowerCase() < b.replace('<', '').toLowerCase() ? -1 : 1);

function stateOf({ support, refuses }) {
  if (support !== 'unsupported') return support;
  return refuses ? 'refused' : 'ignored';
}

const inState = (module, state) =>
  Object.entries(module.directives)
    .filter(([, directive]) => stateOf(directive) === state)
    .sort(byName);

const namesIn = (module, state) =>
  inState(module, state)
    .map(([name]) => code(displayName(name)))
    .join(', ');

function describe([name, directive]) {
  const usage = `${name} ${usageOf(directive.args)}`.trimEnd() + (name.startsWith('<') ? '>' : '');
  const excluded = directive.notIn?.map((section) => code(`<${section}>`)).join(', ');
  const classes = overrideClassesOf(directive);
  return [
    code(usage),
    whereOf(directive) + (excluded ? `, not in ${excluded}` : ''),
    classes.length === OVERRIDE_CLASSES.length ? 'any' : classes.join(', '),
    directive.help.replace(/[<*_]/g, '\\$&'),
  ];
}

function moduleSection(module) {
  const rows = inState(module, 'implemented').map(describe);
  return [
    `### ${module.name}${module.builtIn ? ' (built in)' : ''}`,
    ...(rows.length > 0 ? [table(['usage', 'where', 'override', 'what it does'], rows)] : []),
    ...STATES.filter((state) => namesIn(module, state)).map((state) => `**${state}:** ${namesIn(module, state)}`),
  ];
}

export function renderPage() {
  const modules = MODULES.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const isOurs = (module) => !module.unsupported && (module.hooks || inState(module, 'implemented').length > 0);
  const hasDirectives = (module) => Object.keys(module.directives).length > 0;
  const [ours, others] = [modules.filter(isOurs), modules.filter((module) => !isOurs(module))];
  const bare = (list) =>
    list
      .filter((module) => !hasDirectives(module) && !module.builtIn)
      .map(({ name }) => name)
      .join(', ');
  const blocks = [
    INTRODUCTION,
    '## Implemented modules',
    ...ours.filter(hasDirectives).flatMap(moduleSection),
    ...(bare(ours) ? ['### Modules without directives', `${bare(ours)}.`] : []),
    '## Other modules',
    table(
      ['module', ...STATES],
      others.filter(hasDirectives).map((module) => [module.name, ...STATES.map((state) => namesIn(module, state))]),
    ),
    `These have no directives, and loading them adds nothing: ${bare(others)}.`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
