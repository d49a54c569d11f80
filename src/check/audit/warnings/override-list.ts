/** `AllowOverrideList` given what belongs to `AllowOverride`. */
import type { Section } from '../../../config/section.ts';
import type { Findings } from '../findings.ts';
import { linesOf, wordsOf } from '../lines.ts';

/** `Options` is left out, being a directive too. */
const CLASS_NAME = /^(All|AuthConfig|FileInfo|Indexes|Limit)$/i;

export function checkOverrideList(section: Section, findings: Findings): void {
  for (const line of linesOf([section], 'AllowOverrideList')) {
    for (const word of wordsOf(line).filter((one) => CLASS_NAME.test(one))) {
      const message = `AllowOverrideList takes directives, and "${word}" is a class: write AllowOverride ${word}`;
      findings.warn(line.place, 'override-list-class', message, word);
    }
  }
}
