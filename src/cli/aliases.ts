/** Apache's ways to ask for a command. */

/** `-t` anywhere turns the command into a check, and so does a dump without a command. */
function withConfigtestAlias(args: readonly string[]): readonly string[] {
  const isDump = args[0]?.startsWith('-') && args.some((arg) => /^(-S|-M|(-D)?DUMP_\w+)$/.test(arg));
  if (!args.includes('-t') && !isDump) return args;
  return [
    'configtest',
    ...args.slice(args[0] === 'serve' || args[0] === 'configtest' ? 1 : 0).filter((arg) => arg !== '-t'),
  ];
}

/** `-k` needs no command before it. */
const withControlAlias = (args: readonly string[]): readonly string[] =>
  args.includes('-k') && args[0]?.startsWith('-') ? ['serve', ...args] : args;

export const withAliases = (args: readonly string[]): readonly string[] => withControlAlias(withConfigtestAlias(args));
