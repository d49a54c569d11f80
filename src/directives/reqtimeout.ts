import { any, findChoice, parsed } from '../config/args.ts';
import { badWord } from '../config/diagnostic.ts';
import { defineSettings } from '../config/settings.ts';
import { defineModule } from '../request/module.ts';
import { type Bytes, splitOnce } from '../text/bytes.ts';

/** How fast one stage of a request must arrive. In each field, zero stands for none. */
export interface Pace {
  readonly seconds: number;
  /** Each time that this many bytes have come, one more second is granted, up to `maxSeconds`. */
  readonly minRate: number;
  readonly maxSeconds: number;
}

export type ReadStage = 'handshake' | 'header' | 'body';

export const ANY_PACE: Pace = { seconds: 0, minRate: 0, maxSeconds: 0 };

export const paceSettings = defineSettings<Readonly<Record<ReadStage, Pace>>>({
  defaults: {
    handshake: ANY_PACE,
    header: { seconds: 20, minRate: 500, maxSeconds: 40 },
    body: { seconds: 20, minRate: 500, maxSeconds: 0 },
  },
});

function readPace(text: Bytes, value: Bytes): Pace {
  const match = /^\+?(\d+)(?:(?:-(\d+))?,minrate=(\d+))?$/i.exec(value);
  if (!match) throw badWord(text, 'a time such as header=20, header=20,MinRate=500 or header=20-40,MinRate=500');
  const [, seconds, maxSeconds = '0', minRate] = match;
  const pace = { seconds: Number(seconds), minRate: Number(minRate ?? 0), maxSeconds: Number(maxSeconds) };
  if (minRate !== undefined && pace.minRate === 0) throw badWord(text, 'a time with a MinRate above zero');
  if (pace.maxSeconds > 0 && pace.maxSeconds <= pace.seconds)
    throw badWord(text, 'a range from a time to a longer one');
  return pace;
}

function readStage(text: Bytes): [ReadStage, Pace] {
  const [name, value] = splitOnce(text, '=');
  const stage = findChoice<ReadStage>({ handshake: 'handshake', header: 'header', body: 'body' }, name);
  if (stage === undefined || value === undefined) throw badWord(text, 'handshake=, header= or body= with a time');
  return [stage, readPace(text, value)];
}

/** mod_reqtimeout: how slowly a client may send. */
export const reqtimeout = defineModule({
  name: 'reqtimeout',
  directives: {
    RequestReadTimeout: paceSettings.directive({
      args: [any(parsed('handshake|header|body=seconds[-max][,MinRate=bytes]', readStage))],
      where: 'server',
      help: 'How long a client may take over its TLS handshake, the head of a request, and its body.',
      apply: ([stages]) => Object.fromEntries(stages),
    }),
  },
});
