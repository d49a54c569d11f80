import type { Bytes } from './bytes.ts';

const hex = (char: string): string => char.charCodeAt(0).toString(16).padStart(2, '0');

const HTML_ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// Most text needs no escape, and a test costs a third of a replacement that finds nothing.
export const escapeHtml = (text: Bytes): Bytes =>
  /[&<>"]/.test(text) ? text.replace(/[&<>"]/g, (char) => HTML_ENTITIES[char] ?? char) : text;

/** `%xx` for each byte that the global pattern `unsafe` matches. Apache writes the digits in lower case. */
export const percentEncode = (text: Bytes, unsafe: RegExp): Bytes => text.replace(unsafe, (char) => `%${hex(char)}`);

/** Escapes a decoded URL path, leaving its slashes. */
export const escapePath = (path: Bytes): Bytes =>
  /[^\w\-./]/.test(path) ? percentEncode(path, /[^\w$\-.+!*'(),:;@&=/~]/g) : path;

/** Escapes a path for use as a relative link, where a colon in the first segment would read as a scheme. */
export const escapeRelativePath = (path: Bytes): Bytes =>
  (path.includes(':') && /^[^/]*:/.test(path) ? './' : '') + escapePath(path);

/** Decodes every well-formed `%xx` and leaves the rest. */
export const percentDecode = (text: Bytes): Bytes =>
  text.replace(/%([0-9a-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));

export const hasMalformedEscape = (text: Bytes): boolean => /%(?![0-9a-f]{2})/i.test(text);

const LOG_ESCAPES: Readonly<Record<string, string>> = {
  '\b': '\\b',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\v': '\\v',
  '\\': '\\\\',
  '"': '\\"',
};

const logEscape = (char: string): string => LOG_ESCAPES[char] ?? `\\x${hex(char)}`;

/** For a field of an access log, which may stand in quotes. */
export const escapeLogField = (text: Bytes): Bytes => text.replace(/[^ -~]|["\\]/g, logEscape);

/** For a message in the error log: it stays one line of ASCII. */
export const escapeLogMessage = (text: Bytes): Bytes => text.replace(/[^ -~]|\\/g, logEscape);

/** For the terminal: UTF-8 stays readable, and control characters (C1 too) cannot move the cursor. */
export const escapeControls = (text: Bytes): Bytes =>
  text.replace(/[\0-\x08\n-\x1f\x7f]|\xc2[\x80-\x9f]/g, (control) => control.replace(/./gs, logEscape));
