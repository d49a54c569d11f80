/** How large a request may be. `server/` checks its head, and `request-body.ts` its body. */
import { type Arg, parsed } from '../../config/args.ts';
import { badWord } from '../../config/diagnostic.ts';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import { leadingInteger, upperCase } from '../../text/bytes.ts';

export interface RequestLimits {
  readonly maxLineBytes: number;
  readonly maxFieldBytes: number;
  readonly maxFields: number;
  readonly maxBodyBytes: number;
}

export const DEFAULT_LIMITS: RequestLimits = {
  maxLineBytes: 8190,
  maxFieldBytes: 8190,
  maxFields: 100,
  maxBodyBytes: 1024 ** 3,
};

export const requestLimits = defineSettings<RequestLimits>({ defaults: DEFAULT_LIMITS });

export const byteSize = parsed('bytes[B|K|M|G]', (text) => {
  const [, digits, unit = 'B'] = /^\+?(\d+)([BKMG])?$/.exec(upperCase(text)) ?? [];
  const bytes = Number(digits) * 1024 ** 'BKMG'.indexOf(unit);
  if (!(bytes <= 2 ** 63)) throw badWord(text, 'a size such as 4096 or 10M');
  return bytes;
});

const count = (usage: string): Arg<number> =>
  parsed(usage, (text) => {
    if (leadingInteger(text) < 0) throw badWord(text, 'zero or more');
    return leadingInteger(text);
  });

export const requestLimitDirectives = {
  LimitRequestLine: requestLimits.directive({
    args: [count('bytes')],
    where: 'server',
    help: 'How long the first line of a request may be.',
    apply: ([maxLineBytes]) => ({ maxLineBytes }),
  }),
  LimitRequestFieldSize: requestLimits.directive({
    args: [count('bytes')],
    where: 'server',
    help: 'How long a request header may be.',
    apply: ([maxFieldBytes]) => ({ maxFieldBytes }),
  }),
  LimitRequestFields: requestLimits.directive({
    args: [count('number')],
    where: 'server',
    help: 'How many headers a request may have; 0 for any number.',
    apply: ([fields]) => ({ maxFields: fields || Infinity }),
  }),
  LimitRequestBody: requestLimits.directive({
    args: [byteSize],
    override: OVERRIDE_CLASSES,
    help: 'How large the body of a request may be; 0 for any size.',
    apply: ([bytes]) => ({ maxBodyBytes: bytes || Infinity }),
  }),
};
