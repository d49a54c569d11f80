import { STATUS_CODES } from 'node:http';

export type Status = number;

/** Node knows these; Apache does not, and answers 500 in their place. */
const UNKNOWN_TO_APACHE = new Set([103, 418, 425, 509]);

export const isKnownStatus = (status: Status): boolean => status in STATUS_CODES && !UNKNOWN_TO_APACHE.has(status);

export const reasonPhrase = (status: Status): string => STATUS_CODES[status] ?? 'Unknown';

export const isSuccess = (status: Status): boolean => status >= 200 && status < 300;

export const isRedirect = (status: Status): boolean => status >= 300 && status < 400;

export const forbidsBody = (status: Status): boolean => status === 204 || status === 304;
