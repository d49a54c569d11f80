/** Icons that a browser would not get. */
import type { Server } from '../../../config/config.ts';
import type { Place } from '../../../config/diagnostic.ts';
import { infoOf } from '../../../disk/disk.ts';
import { IndexFlag } from '../../../listing/model.ts';
import { indexSettings } from '../../../listing/settings.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { escapePath } from '../../../text/escape.ts';
import { folderOf, isAbsoluteUrl } from '../../../text/path.ts';
import { lastLineOf } from '../lines.ts';
import { isMissing } from '../probe.ts';
import { allowsListings, type FolderCheck, isPublic, type Survey, type Visit } from '../visit.ts';

/** Every host may inherit the same dozens of icons. */
const MAX_SHALLOW_ICONS = 100;

interface Icon {
  readonly value: Bytes;
  readonly place: Place | undefined;
}

function localIcons({ settings, sections }: Visit): Icon[] {
  const { icons, defaultIcon = '', flags } = settings.of(indexSettings);
  if (flags.enabled & IndexFlag.SuppressIcon) return [];
  return [...icons, { value: defaultIcon, place: lastLineOf(sections, 'DefaultIcon')?.place }].filter(
    ({ value }) => value !== '' && !isAbsoluteUrl(value) && !value.startsWith('//'),
  );
}

/** Where the cause is the folder that holds the icons, one warning stands for them all. */
async function checkIcon(survey: Survey, visit: Visit, { value, place }: Icon): Promise<void> {
  const { config, probe, findings } = survey;
  const url = value.startsWith('/') ? value : escapePath(visit.url) + value;
  const warn = (cause: Bytes, fault: Bytes): void => {
    if (findings.isFirst('icon', cause)) findings.warn(place, 'icon-missing', `the icon ${value} ${fault}`, value);
  };
  const answer = await probe.ask(visit.server, url, 'stranger');
  if (answer.status === 200 && !isMissing(answer)) return;
  const found = await probe.ask(visit.server, url, 'insider');
  const path = found.request.filename + found.request.pathInfo;
  const folder = folderOf(path);
  if (isMissing(found)) {
    if (path === '' || infoOf(config.environment.disk, folder))
      warn(value, `does not exist: put it at ${path || url}, or correct the URL`);
    else warn(folder, `does not exist, nor does its folder ${folder}: add an Alias for ${folderOf(url)}`);
  } else if (answer.status === 403 && found.status === 200 && (await isPublic(survey, visit))) {
    warn(folder, `is refused to visitors of ${visit.url}: grant access to ${folder}`);
  }
}

export function iconCheck(survey: Survey): FolderCheck {
  const asked = new Map<Server, Set<Bytes>>();
  let left = survey.sight === 'deep' ? Infinity : MAX_SHALLOW_ICONS;
  return {
    async visit(visit) {
      if (!allowsListings(survey, visit)) return;
      const urls = asked.get(visit.server) ?? new Set();
      asked.set(visit.server, urls);
      for (const icon of localIcons(visit)) {
        if (urls.has(icon.value) || left-- <= 0) continue;
        urls.add(icon.value);
        await checkIcon(survey, visit, icon);
      }
    },
  };
}
