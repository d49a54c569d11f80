/** The flags of `RewriteRule`. */
import { findChoice } from '../../config/args.ts';
import { badWord, DirectiveError } from '../../config/diagnostic.ts';
import { isKnownStatus, isRedirect, type Status } from '../../request/status.ts';
import { type Bytes, leadingInteger } from '../../text/bytes.ts';
import { percentEncode } from '../../text/escape.ts';
import { compileTemplate, type Escape, type Template } from './template.ts';
import type { Flag } from './words.ts';

const DEFAULT_MAX_ROUNDS = 10_000;

/** The flags without a value, each with its names. */
const SWITCHES = {
  allowEncodedQuery: ['unsafeallow3f'],
  allowPrefixStat: ['unsafeprefixstat'],
  appendQuery: ['qsa', 'qsappend'],
  chain: ['c', 'chain'],
  discardPathInfo: ['dpi', 'discardpath'],
  discardQuery: ['qsd', 'qsdiscard'],
  end: ['end'],
  escapeControls: ['bctls'],
  ignoreCase: ['nc', 'nocase'],
  keepLeadingSlashes: ['unc'],
  last: ['l', 'last'],
  noEscape: ['ne', 'noescape'],
  // The long name is not the manual's "backrefnoplus".
  noPlus: ['bnp', 'backrefernoplus', 'backrefnoplus'],
  notInSubrequests: ['ns', 'nosubreq'],
  passThrough: ['pt', 'passthrough'],
  proxy: ['p', 'proxy'],
  splitAtLastMark: ['qsl', 'qslast'],
};

export interface RuleFlags extends Readonly<Partial<Record<keyof typeof SWITCHES, boolean>>> {
  readonly cookies: readonly Template[];
  readonly variables: readonly Template[];
  readonly type?: Template;
  readonly handler?: Template;
  readonly status: Status;
  /** `[R]`, whatever its status. */
  readonly redirect?: boolean;
  /** The request ends with `status`, and the substitution is not used. */
  readonly refuse?: boolean;
  readonly skip?: number;
  /** Set by `[N]`. */
  readonly maxRounds?: number;
  /** Set by `[B]`; empty for all but letters, digits and `_`. */
  readonly escaped?: Bytes;
  readonly unescaped?: Bytes;
}

function readRedirect(value: Bytes): Partial<RuleFlags> {
  if (value === '') return { redirect: true };
  if (!/^\d/.test(value))
    return { redirect: true, status: findChoice({ permanent: 301, seeother: 303 }, value) ?? 302 };
  const status = leadingInteger(value);
  if (!isKnownStatus(status)) throw badWord(value, 'an HTTP status');
  return { redirect: true, status, ...(!isRedirect(status) && { refuse: true }) };
}

function readUnescaped(unescaped: Bytes): Partial<RuleFlags> {
  if (unescaped === '') throw new DirectiveError('the flag BNE needs characters, as in [BNE=/]', { word: 'BNE' });
  return { unescaped };
}

type Setter = (value: Bytes, flags: RuleFlags) => Partial<RuleFlags>;

const VALUED: readonly (readonly [names: string[], set: Setter])[] = [
  [['b', 'backrefescaping'], (value, { escaped = '' }) => ({ escaped: value || escaped })],
  [['bne'], readUnescaped],
  [['co', 'cookie'], (value, { cookies }) => ({ cookies: [...cookies, compileTemplate(value)] })],
  [['e', 'env'], (value, { variables }) => ({ variables: [...variables, compileTemplate(value)] })],
  [['f', 'forbidden'], () => ({ refuse: true, status: 403 })],
  [['g', 'gone'], () => ({ refuse: true, status: 410 })],
  [['h', 'handler'], (value) => ({ handler: compileTemplate(value) })],
  [['n', 'next'], (value) => ({ maxRounds: value === '' ? DEFAULT_MAX_ROUNDS : leadingInteger(value) })],
  [['r', 'redirect'], readRedirect],
  [['s', 'skip'], (value) => ({ skip: Math.max(0, leadingInteger(value)) })],
  [['t', 'type'], (value) => ({ type: compileTemplate(value) })],
];

function addFlag(flags: RuleFlags, { name, value, text }: Flag): RuleFlags {
  const field = Object.entries(SWITCHES).find(([, names]) => names.includes(name))?.[0];
  if (field) return { ...flags, [field]: true };
  const set = VALUED.find(([names]) => names.includes(name))?.[1];
  if (!set) throw badWord(text, 'a flag of RewriteRule');
  return { ...flags, ...set(value, flags) };
}

export const readRuleFlags = (flags: readonly Flag[]): RuleFlags =>
  flags.reduce(addFlag, { cookies: [], variables: [], status: 302 });

/** What `[B]`, `[BCTLS]`, `[BNE]` and `[BNP]` do to a back-reference, if anything. */
export function captureEscape({ escaped, escapeControls, unescaped = '', noPlus }: RuleFlags): Escape | undefined {
  if (escaped === undefined && !escapeControls) return undefined;
  const isUnsafe = (char: string): boolean => {
    if (escapeControls && /[\0- \x7f]/.test(char)) return true;
    return /\W/.test(char) && (escaped ? escaped.includes(char) : !escapeControls);
  };
  const escapeOne = (char: string): Bytes => (char === ' ' && !noPlus ? '+' : percentEncode(char, /./gs));
  return (text) =>
    text.replace(/./gs, (char) => (isUnsafe(char) && !unescaped.includes(char) ? escapeOne(char) : char));
}
