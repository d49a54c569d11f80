/** What the main thread and the hashing workers agree on. */
import type { Bytes } from '../../../text/bytes.ts';

/** The answer is the hash of `password` with the scheme, salt and cost of `hash`. */
export interface HashJob {
  readonly password: Bytes;
  readonly hash: Bytes;
}

const FORMS = {
  bcrypt: /^\$2[aby]\$(0[4-9]|[12]\d|3[01])\$[./0-9A-Za-z]{53}$/,
  md5: /^\$(apr1|1)\$[^$]{0,8}\$[./0-9A-Za-z]{22}$/,
  sha: /^\$[56]\$(rounds=[1-9]\d{3,8}\$)?[^$]{0,16}\$[./0-9A-Za-z]+$/,
} as const;

export type SlowScheme = keyof typeof FORMS;

export const slowSchemeOf = (hash: Bytes): SlowScheme | undefined =>
  (Object.keys(FORMS) as SlowScheme[]).find((scheme) => FORMS[scheme].test(hash));
