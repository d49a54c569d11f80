/** The parts of a `SetEnvIf` line: what is looked at, the pattern, and the variables to set. */
import { toRegex } from '../../config/args.ts';
import { clientHostName } from '../../request/dns.ts';
import type { Request } from '../../request/request.ts';
import { type Bytes, lowerCase, splitOnce } from '../../text/bytes.ts';
import { substituteGroups } from '../../text/substitute.ts';
import type { Condition, Evaluation } from '../expression/index.ts';

export type Attribute = (request: Request) => Bytes | undefined;

/** Sets its variables if the attribute's `value` fits. */
export type Rule = (request: Request, value: Bytes) => void;

const ATTRIBUTES = new Map<Bytes, Attribute>([
  ['remote_addr', (request) => request.clientAddress],
  ['remote_host', (request) => clientHostName(request) ?? request.clientAddress],
  ['server_addr', ({ exchange }) => exchange.connection.localAddress],
  ['request_method', (request) => request.method],
  ['request_protocol', ({ exchange }) => exchange.message.protocol],
  ['request_uri', (request) => request.uri],
]);

export function readAttribute(name: Bytes, ignoreCase: boolean): Attribute {
  const special = ATTRIBUTES.get(lowerCase(name));
  if (special) return special;
  if (/^[\w-]*$/.test(name)) return (request) => request.headersIn.get(name) ?? request.env.get(name);
  // Of the headers whose names match, only the last is looked at.
  const names = toRegex(name, { ignoreCase });
  return (request) => [...request.headersIn].findLast(([header]) => names.test(header))?.[1];
}

/** `name=` sets 1, and any value that starts with `!` removes the variable. */
function readAssignment(text: Bytes): [name: Bytes, value: Bytes] {
  const [name, rest = ''] = splitOnce(text, '=');
  const value = rest.replace(/^=+/, '');
  return value !== '' ? [name, value] : name.startsWith('!') ? [name.slice(1), '!'] : [name, '1'];
}

type Assign = (request: Request, groups: Evaluation['captures']) => void;

/** Without `groups`, values are taken as they are written. */
function readAssignments(words: readonly Bytes[]): Assign {
  const assignments = words.map(readAssignment);
  return ({ env }, groups) => {
    for (const [name, value] of assignments) {
      if (value.startsWith('!')) env.delete(name);
      else env.set(name, groups ? substituteGroups(value, { groups }) : value);
    }
  };
}

/** Apache looks for such a pattern as plain text, and then fills in no `$0`. */
const isPlainText = (pattern: Bytes): boolean =>
  !/[\\^.$|()[\]*+?{}]/.test(pattern.replace(/\\[\\^.$|()[\]*+?{}]/g, ''));

export function patternRule(source: Bytes, ignoreCase: boolean, words: readonly Bytes[]): Rule {
  const pattern = toRegex(source, { ignoreCase });
  const isPlain = isPlainText(source);
  const assign = readAssignments(words);
  // Debian has a dozen lines about old browsers, and one client's requests follow each other.
  let latestMiss: Bytes | undefined;
  return (request, value) => {
    const match = value === latestMiss ? undefined : pattern.exec(value);
    if (match) assign(request, isPlain ? undefined : match.groups);
    else latestMiss = value;
  };
}

export function expressionRule(holds: Condition, words: readonly Bytes[]): Rule {
  const assign = readAssignments(words);
  return (request) => {
    const evaluation: Evaluation = {};
    if (holds(request, evaluation)) assign(request, evaluation.captures ?? []);
  };
}
