/** Settings of the server as a whole that Apache keeps in its process model and its scoreboard. */
import { flag, integer, parsed } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { defineSettings } from '../../config/settings.ts';
import { type Bytes, leadingInteger } from '../../text/bytes.ts';

interface OperationSettings {
  readonly listenBacklog: number;
  /** Zero or less for no limit. */
  readonly gracefulShutdownSeconds: number;
  readonly extendedStatus: boolean;
}

export const operationSettings = defineSettings<OperationSettings>({
  defaults: { listenBacklog: 511, gracefulShutdownSeconds: 0, extendedStatus: true },
});

const MAX_BACKLOG = 2 ** 31 - 1;

function readBacklog(text: Bytes): number {
  const length = leadingInteger(text);
  if (length < 1) throw badWord(text, 'a number above 0');
  return Math.min(length, MAX_BACKLOG);
}

export const operationDirectives = {
  ListenBacklog: operationSettings.directive({
    args: [parsed('number', readBacklog)],
    where: 'global',
    help: 'How many connections may wait to be accepted.',
    apply: ([listenBacklog]) => ({ listenBacklog }),
  }),
  GracefulShutdownTimeout: operationSettings.directive({
    args: [integer('seconds')],
    where: 'global',
    help: 'How long a graceful stop waits for running requests; 0 for as long as they take.',
    apply: ([gracefulShutdownSeconds]) => ({ gracefulShutdownSeconds }),
  }),
  ExtendedStatus: operationSettings.directive({
    args: [flag],
    where: 'global',
    help: 'Count requests, bytes and time for the server-status page.',
    apply: ([extendedStatus]) => ({ extendedStatus }),
  }),
};
