/** Keeps the credentials of the request out of a report, where a rule may have copied them anywhere. */
import { parseBasicHeader } from '../../directives/authentication/basic-header.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';
import { mapStrings } from './strings.ts';
import type { Report } from './report.ts';

const MASK = '[hidden]';

/** The fields that can hold a part of a header. */
const EXPOSED = new Set(['value', 'url', 'message', 'path', 'pathInfo', 'handler', 'text', 'programs']);

/** Also in the forms that a rule can give it: percent-encoded, or in another letter case. */
const patternOf = (secret: Bytes): string =>
  secret.replace(/[^a-z0-9]/gi, (char) => {
    const hex = char.charCodeAt(0).toString(16).padStart(2, '0');
    return `(?:\\x${hex}|%${hex})`;
  });

function masker(secrets: readonly Bytes[]): (text: Bytes) => Bytes {
  const patterns = secrets.filter(Boolean).map(patternOf);
  if (patterns.length === 0) return (text) => text;
  const pattern = new RegExp(patterns.join('|'), 'gi');
  return (text) => text.replace(pattern, MASK);
}

export function withoutSecrets(report: Report, headers: Table): Report {
  const values = ['Authorization', 'Proxy-Authorization'].flatMap((name) => headers.getAll(name));
  const tokens = values.map((value) => value.replace(/^\S+\s+/, '').replace(/=+$/, ''));
  const logins = values.flatMap((value) => parseBasicHeader(value) ?? []).filter(({ password }) => password !== '');
  const secrets = [...tokens, ...logins.map(({ user, password }) => `${user}:${password}`)];
  // A password alone may be any word, and masking that word in a file's name would give it away.
  const inValues = masker([...secrets, ...logins.map(({ password }) => password)]);
  const elsewhere = masker(secrets);
  return mapStrings(report, (text, field) => {
    if (!EXPOSED.has(field)) return text;
    return field === 'value' ? inValues(text) : elsewhere(text);
  });
}
