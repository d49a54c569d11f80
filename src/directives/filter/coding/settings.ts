/** The settings that mod_deflate and mod_brotli have in common. */
import { type Arg, choose, oneOf, optional, parsed, word } from '../../../config/args.ts';
import { badWord } from '../../../config/diagnostic.ts';
import type { SettingDirective } from '../../../config/directive.ts';
import { defineSettings, type SettingsKey } from '../../../config/settings.ts';
import { type Bytes, leadingInteger } from '../../../text/bytes.ts';

const MEASURES = { Input: 'input', Output: 'output', Ratio: 'ratio' } as const;

export interface CodingSettings {
  readonly etag: 'suffix' | 'keep' | 'remove';
  /** The names of the notes that report on the compression. */
  readonly notes: Readonly<Partial<Record<'input' | 'output' | 'ratio', Bytes>>>;
}

/** A virtual host that has one of a module's directives inherits none of the others. */
export function defineCodingSettings<T extends object>(tuning: T): SettingsKey<T & CodingSettings> {
  const defaults: T & CodingSettings = { ...tuning, etag: 'suffix', notes: {} };
  return defineSettings({ defaults, merge: (_, add) => ({ ...defaults, ...add }) });
}

export const numberIn = (least: number, most = Infinity): Arg<number> =>
  parsed(most === Infinity ? 'number' : `${least}-${most}`, (text) => {
    const value = leadingInteger(text);
    if (value >= least && value <= most) return value;
    throw badWord(text, most === Infinity ? `a number of at least ${least}` : `a number from ${least} to ${most}`);
  });

export const tuningDirective = <T extends object>(
  settings: SettingsKey<T>,
  field: keyof T,
  arg: Arg<number>,
  help: string,
): SettingDirective =>
  settings.directive({ args: [arg], where: 'server', help, apply: ([value]) => ({ [field]: value }) as Partial<T> });

export const etagDirective = <T extends CodingSettings>(settings: SettingsKey<T>): SettingDirective =>
  settings.directive({
    args: [oneOf({ AddSuffix: 'suffix', NoChange: 'keep', Remove: 'remove' })],
    where: 'server',
    help: 'What becomes of the ETag of a compressed response.',
    apply: ([etag]) => ({ etag }) as Partial<T>,
  });

export const noteDirective = <T extends CodingSettings>(settings: SettingsKey<T>): SettingDirective =>
  settings.directive({
    args: [word('[Input|Output|Ratio] note'), { ...optional(word('note')), usage: '' }],
    where: 'server',
    help: 'Leave the sizes before and after compression, or their ratio, in a note for the log.',
    apply: ([first, second], { notes }) => {
      const measure = second === undefined ? 'ratio' : choose(MEASURES, first);
      return { notes: { ...notes, [measure]: second ?? first } } as Partial<T>;
    },
  });
