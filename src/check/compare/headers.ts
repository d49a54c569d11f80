/** Compares headers, without what differs between any two servers or moments. */
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import type { Answer } from './answer.ts';
import type { Change } from './diff.ts';

const UNCOMPARED = /^(date|server|connection|keep-alive|transfer-encoding|upgrade)$/;
/** Each side rounds two times to the second, and reads its clock twice. */
const CLOCK_SLACK_MS = 2000;

const namesOf = ({ headers }: Answer): Bytes[] => Array.from(headers, ([name]) => lowerCase(name));

/** A cookie's value is often random, and always private. */
const maskCookie = (cookie: Bytes): Bytes => cookie.replace(/=[^;]*/, '=...').replace(/(expires=)[^;]*/i, '$1...');

function valuesOf({ headers }: Answer, name: Bytes): Bytes[] {
  const values = headers.getAll(name);
  return name === 'set-cookie' ? values.map(maskCookie) : values;
}

const textOf = (answer: Answer, name: Bytes): Bytes => JSON.stringify(valuesOf(answer, name));

const timeOf = ({ headers }: Answer, name: Bytes): number => Date.parse(headers.get(name) ?? '');

const lifetimeOf = (answer: Answer): number => timeOf(answer, 'expires') - timeOf(answer, 'date');

/** `ExpiresDefault` counts from the request, which moves `Expires`, or from the file, which moves `max-age`. */
function differsByClock(name: Bytes, theirs: Answer, ours: Answer): boolean {
  if (name === 'expires') return Math.abs(lifetimeOf(theirs) - lifetimeOf(ours)) <= CLOCK_SLACK_MS;
  if (name !== 'cache-control' || timeOf(theirs, 'expires') !== timeOf(ours, 'expires')) return false;
  const withoutAge = (answer: Answer): Bytes =>
    textOf(answer, name).replace(/max-age=(\d+)/, (whole, age: Bytes) =>
      Math.abs(Number(age) * 1000 - lifetimeOf(answer)) <= CLOCK_SLACK_MS ? 'max-age' : whole,
    );
  return withoutAge(theirs) === withoutAge(ours);
}

/** Pages are compared by content, status pages have each server's own words, and packers differ. */
function hasTellingLength({ status, page, headers }: Answer, isFile: boolean): boolean {
  const isPacked = /accept-encoding/i.test(headers.get('Vary') ?? '') && headers.has('Content-Encoding');
  return isFile && status === 200 && page === undefined && headers.has('Content-Length') && !isPacked;
}

/** The names of the headers that differ, in lower case. */
export function differingHeaders(theirs: Answer, ours: Answer, isFile: boolean): Bytes[] {
  return [...new Set([...namesOf(theirs), ...namesOf(ours)])]
    .filter((name) => !UNCOMPARED.test(name))
    .filter((name) => name !== 'content-length' || [theirs, ours].every((side) => hasTellingLength(side, isFile)))
    .filter((name) => textOf(theirs, name) !== textOf(ours, name) && !differsByClock(name, theirs, ours))
    .sort();
}

export function headerChange(name: Bytes, theirs: Answer, ours: Answer): Change {
  const lines = (answer: Answer): Bytes[] => valuesOf(answer, name).map((value) => `${name}: ${value}`);
  return { theirs: lines(theirs), ours: lines(ours) };
}
