/** UTF-8 names in a listing that says it is Latin-1. */
import { isUtf8 } from 'node:buffer';
import { ignoringRule } from '../../../listing/scan.ts';
import { indexSettings } from '../../../listing/settings.ts';
import { isAscii, toBuffer } from '../../../text/bytes.ts';
import { lastLineOf } from '../lines.ts';
import { type FolderCheck, isListed, type Survey } from '../visit.ts';

export const charsetCheck = (survey: Survey): FolderCheck => ({
  async visit(visit) {
    const { names, path, url, sections, mountedBy } = visit;
    const settings = visit.settings.of(indexSettings);
    if (settings.charset !== undefined || /charset=/i.test(settings.contentType)) return;
    const name = names?.find((one) => !isAscii(one) && isUtf8(toBuffer(one)) && !ignoringRule(settings, path, one));
    if (name === undefined || !(await isListed(survey, visit))) return;
    const line = lastLineOf(sections, 'IndexOptions') ?? lastLineOf(sections, 'Options') ?? mountedBy;
    const cause = `the listing of ${url} is sent as ISO-8859-1`;
    const message = `${cause}, which garbles "${name}": add IndexOptions +Charset=UTF-8`;
    survey.findings.warn(line?.place, 'charset-missing', message);
  },
});
