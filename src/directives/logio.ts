import { flag } from '../config/args.ts';
import { OVERRIDE_CLASSES } from '../config/directive.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import { logItems, type LogValue } from './log-config/format.ts';
import { plainItem } from './log-config/items.ts';

const logioSettings = defineSettings({ defaults: { tracksFirstByte: false } });

const VALUES: Readonly<Record<string, LogValue>> = {
  I: (_, sent) => sent.wireBytesIn,
  O: (_, sent) => sent.wireBytesOut,
  S: (_, sent) => sent.wireBytesIn + sent.wireBytesOut,
  '^FB': ({ settings }, sent) =>
    settings.of(logioSettings).tracksFirstByte ? sent.microsecondsToFirstByte : undefined,
};

/** mod_logio: log items for what crossed the wire. */
export const logio = defineModule({
  name: 'logio',
  builtIn: true,
  directives: {
    LogIOTrackTTFB: logioSettings.directive({
      args: [flag],
      override: OVERRIDE_CLASSES,
      help: 'Let %^FB log the time until the first byte of the response.',
      apply: ([tracksFirstByte]) => ({ tracksFirstByte }),
    }),
  },
  provides: Object.entries(VALUES).map(([name, value]) => logItems.provide(name, plainItem(value))),
});
