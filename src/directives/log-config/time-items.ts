import { findChoice } from '../../config/args.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compileStrftime } from '../../text/strftime.ts';
import type { LogValue } from './format.ts';

type Clock = (microtime: number) => Bytes | number;

const COUNTS = new Map<Bytes, Clock>([
  ['sec', (microtime) => Math.floor(microtime / 1e6)],
  ['msec', (microtime) => Math.floor(microtime / 1e3)],
  ['usec', (microtime) => microtime],
  ['msec_frac', (microtime) => String(microtime).slice(-6, -3)],
  ['usec_frac', (microtime) => String(microtime).slice(-6)],
]);

/** Formats each second once, however many requests it has. */
function calendar(format: Bytes): Clock {
  const render = compileStrftime(format || '[%d/%b/%Y:%T %z]');
  let last = { second: NaN, text: '' };
  return (microtime) => {
    const second = Math.floor(microtime / 1e6);
    if (second !== last.second) last = { second, text: render(second * 1000) };
    return last.text;
  };
}

/** `%t` */
export function requestTime(argument: Bytes): LogValue {
  const [, moment, format = ''] = /^(?:(begin|end)(?::|$))?(.*)/s.exec(argument) ?? [];
  const clock = COUNTS.get(format) ?? calendar(format);
  return ({ exchange }, sent) => clock(exchange.microtime + (moment === 'end' ? sent.microseconds : 0));
}

/** `%T`. An unknown unit is logged in place of the number. */
export function duration(unit: Bytes): LogValue {
  const divisor = findChoice({ s: 1e6, ms: 1e3, us: 1 }, unit || 's');
  return (_, sent) => (divisor === undefined ? unit : Math.floor(sent.microseconds / divisor));
}
