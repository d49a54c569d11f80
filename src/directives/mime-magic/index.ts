import { word } from '../../config/args.ts';
import type { DirectiveContext } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import { DiskError } from '../../disk/disk.ts';
import { readStart, readTextFile } from '../../disk/text-file.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { lookUpFile } from '../../request/subrequest.ts';
import type { Bytes } from '../../text/bytes.ts';
import { type MagicRule, parseMagic } from './rules.ts';
import { SAMPLE_BYTES, sniff } from './sniff.ts';

const magicSettings = defineSettings<{ readonly rules: MagicRule[][] | undefined }>({ defaults: { rules: undefined } });

/** Apache starts all the same when the file is missing. */
function readRules(path: Bytes, context: DirectiveContext): MagicRule[][] | undefined {
  const file = context.environment.resolvePath(path);
  const text = readTextFile(context.environment.disk, file);
  if (!(text instanceof DiskError)) return parseMagic(text);
  context.warn('unreadable-file', `cannot read the MimeMagicFile ${file}: ${text.reason}`);
  return undefined;
}

/** `notes.txt@12`, a numbered revision, is of the same type, encoding and languages as `notes.txt`. */
function revisionType(request: Request): Bytes | undefined {
  const suffix = /@\d+$/.exec(request.filename);
  const original = suffix && lookUpFile(request, request.filename.slice(0, suffix.index));
  if (original?.contentType === undefined) return undefined;
  request.contentEncoding = original.contentEncoding ?? request.contentEncoding;
  if (original.contentLanguages.length > 0) request.contentLanguages = original.contentLanguages;
  return original.contentType;
}

function describeByContent(request: Request): 'done' | undefined {
  const { rules } = request.server.settings.of(magicSettings);
  if (!rules || request.kind !== 'file' || request.contentType !== undefined) return undefined;
  const start = readStart(request.site.disk, request.filename, SAMPLE_BYTES, request.file);
  if (start instanceof DiskError) {
    request.log('error', 'mime_magic', `cannot read ${request.filename}: ${start.reason}`);
    return undefined;
  }
  const { type, encoding } = sniff(rules, start);
  request.contentEncoding = encoding ?? request.contentEncoding;
  request.contentType = revisionType(request) ?? type;
  return request.contentType === undefined ? undefined : 'done';
}

/** mod_mime_magic: the type of a file whose name does not tell it, from its first bytes. */
export const mimeMagic = defineModule({
  name: 'mime_magic',
  directives: {
    MimeMagicFile: magicSettings.directive({
      args: [word('file')],
      where: 'server',
      help: 'The rules by which to tell types from content.',
      apply: ([path], _, context) => ({ rules: readRules(path, context) }),
    }),
  },
  hooks: { type: describeByContent },
});
