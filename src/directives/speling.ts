import { flag } from '../config/args.ts';
import { defineSettings } from '../config/settings.ts';
import { DiskError } from '../disk/disk.ts';
import { ruleMethod } from '../request/methods.ts';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { selfUrl } from '../request/self.ts';
import type { Status } from '../request/status.ts';
import { lookUpUri } from '../request/subrequest.ts';
import { type Bytes, compareBytes, lowerCase, splitOnce } from '../text/bytes.ts';
import { escapeHtml, escapePath } from '../text/escape.ts';
import { folderOf, nameOf } from '../text/path.ts';

const DEFAULTS = { isOn: false, caseOnly: false, matchesBasename: true };
type SpellingSettings = typeof DEFAULTS;

// Nothing is inherited: a section with any one of these directives starts from scratch.
const spellingSettings = defineSettings({ defaults: DEFAULTS, merge: (_, add) => ({ ...DEFAULTS, ...add }) });

/** From the likeliest to the least likely. */
const Mistake = { case: 0, swapped: 1, missing: 2, extra: 3, mistyped: 4, extension: 5 } as const;
const MAX_CHOICES = 100;

/** The one slip of the fingers that turns `name` into `asked`. Both are in lower case, and they differ. */
function slipBetween(asked: Bytes, name: Bytes): number | undefined {
  if (Math.abs(asked.length - name.length) > 1) return undefined;
  let at = 0;
  while (asked[at] === name[at]) at++;
  const [a, b] = [asked.slice(at), name.slice(at)];
  if (a.length < b.length) return a === b.slice(1) ? Mistake.missing : undefined;
  if (a.length > b.length) return a.slice(1) === b ? Mistake.extra : undefined;
  if (a === b.charAt(1) + b.charAt(0) + b.slice(2)) return Mistake.swapped;
  return a.slice(1) === b.slice(1) ? Mistake.mistyped : undefined;
}

function mistakeBetween(asked: Bytes, name: Bytes, settings: SpellingSettings): number | undefined {
  if (asked === name) return Mistake.case;
  const slip = settings.caseOnly ? undefined : slipBetween(asked, name);
  if (slip !== undefined || !settings.matchesBasename) return slip;
  return splitOnce(asked, '.')[0] === splitOnce(name, '.')[0] ? Mistake.extension : undefined;
}

interface Candidate {
  readonly name: Bytes;
  readonly mistake: number;
}

/** The best come first. Apache counts `.` and `..` among the names. */
function findCandidates({ site, filename }: Request, settings: SpellingSettings): Candidate[] {
  const names = site.disk.list(folderOf(filename));
  if (names instanceof DiskError || names.includes(nameOf(filename))) return [];
  const asked = lowerCase(nameOf(filename));
  return ['.', '..', ...names]
    .flatMap((name) => {
      const mistake = mistakeBetween(asked, lowerCase(name), settings);
      return mistake === undefined ? [] : { name, mistake };
    })
    .sort((a, b) => a.mistake - b.mistake || compareBytes(a.name, b.name));
}

/** Like a listing, and unlike Apache, the page leaves out what the client may not fetch. */
function offerChoices(request: Request, targets: readonly Bytes[]): Status {
  const links = targets
    .slice(0, MAX_CHOICES)
    .filter((target) => lookUpUri(request, target).status < 400)
    .map(escapeHtml)
    .map((target) => `<li><a href="${target}">${target}</a></li>\n`);
  request.notes.set(
    'variant-list',
    `<p>These addresses are like the one asked for:</p>\n<ul>\n${links.join('')}</ul>\n`,
  );
  return 300;
}

function correct(request: Request): Status | undefined {
  if (request.kind || request.main || ruleMethod(request.method) !== 'GET') return undefined;
  const settings = request.settings.of(spellingSettings);
  const { uri, pathInfo } = request;
  const tail = nameOf(request.filename) + pathInfo;
  // Where an alias or a rewrite has changed the name, a better name says nothing about the URL.
  if (!settings.isOn || uri === '/' || !uri.endsWith(tail)) return undefined;
  const targetOf = ({ name }: Candidate): Bytes =>
    escapePath(uri.slice(0, uri.length - tail.length) + name + pathInfo) + request.search;
  const candidates = findCandidates(request, settings);
  const [best, second] = candidates;
  if (!best) return undefined;
  if (best.mistake === Mistake.extension || best.mistake === second?.mistake) {
    return offerChoices(request, candidates.map(targetOf));
  }
  request.headersOut.set('Location', selfUrl(request, targetOf(best)));
  return 301;
}

/** mod_speling: corrects a URL's letter case, and one slip of the fingers. */
export const speling = defineModule({
  name: 'speling',
  directives: {
    CheckSpelling: spellingSettings.directive({
      args: [flag],
      override: 'Options',
      help: 'Redirect a misspelt URL to the file that was meant.',
      apply: ([isOn]) => ({ isOn }),
    }),
    CheckCaseOnly: spellingSettings.directive({
      args: [flag],
      override: 'Options',
      help: 'Correct letter case, but no other slips.',
      apply: ([caseOnly]) => ({ caseOnly }),
    }),
    CheckBasenameMatch: spellingSettings.directive({
      args: [flag],
      override: 'Options',
      help: 'Offer the files that differ only after the first dot.',
      apply: ([matchesBasename]) => ({ matchesBasename }),
    }),
  },
  hooks: { fixups: correct },
});
