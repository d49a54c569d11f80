/** Apache's signals. */
import inspector from 'node:inspector';
import { isatty } from 'node:tty';
import { readSystemFile } from './cores.ts';

/** The words of `-k`. */
export const COMMANDS = ['stop', 'restart', 'graceful', 'graceful-stop'] as const;
export type ServerCommand = (typeof COMMANDS)[number];

/** Whether a terminal sends this process SIGWINCH when its window is resized. */
function isInForeground(): boolean {
  const stat = readSystemFile('/proc/self/stat');
  if (stat === undefined) return [0, 1, 2].some((descriptor) => isatty(descriptor));
  const [, , group, , , foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return group === foregroundGroup;
}

/** Node answers SIGUSR1 by opening its debugger to every local user, and may have had one before we could listen. */
function onUser1(handle: () => void): void {
  process.on('SIGUSR1', handle);
  const isDebugged = [...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes('--inspect');
  if (!isDebugged && inspector.url() !== undefined) inspector.close();
}

export function handlePrimarySignals(run: (command: ServerCommand) => void): void {
  process.on('SIGTERM', () => run('stop'));
  process.on('SIGINT', () => run('stop'));
  process.on('SIGHUP', () => run('restart'));
  onUser1(() => run('graceful'));
  process.on('SIGWINCH', () => {
    if (!isInForeground()) run('graceful-stop');
  });
}

/** A signal to the whole process group, such as Ctrl-C, is the primary's to act on. */
export function handleWorkerSignals(stop: () => void): void {
  const ignore = (): void => undefined;
  process.on('SIGTERM', stop).on('SIGINT', ignore).on('SIGHUP', ignore);
  onUser1(ignore);
}
