import { parseBuffer } from 'music-metadata';
import type { AudioTags, Facts } from '../../../../render/template/data.ts';
import { fromUnicode } from '../../../../text/bytes.ts';
import { type AudioJob, bufferOf } from './job.ts';
import { readStream } from './mpeg.ts';

const MAX_TAG_CHARACTERS = 1000;

const bytesOf = (value: string | number | null | undefined): string | undefined =>
  value ? fromUnicode(String(value).slice(0, MAX_TAG_CHARACTERS)) : undefined;

async function readTags(parts: readonly Uint8Array[]): Promise<AudioTags> {
  const { common } = await parseBuffer(Buffer.concat(parts), { mimeType: 'audio/mpeg' }, { skipCovers: true });
  return {
    title: bytesOf(common.title),
    artist: bytesOf(common.artist),
    album: bytesOf(common.album),
    year: bytesOf(common.year),
    comment: bytesOf(common.comment?.[0]?.text),
    genre: bytesOf(common.genre?.join(', ')),
    track: bytesOf(common.track.no),
  };
}

export async function readAudio({ tag, frames, end, streamBytes }: AudioJob): Promise<Facts['audio']> {
  const tags = await readTags([tag, frames, end]).catch(() => ({}));
  return { ...tags, ...readStream(bufferOf(frames), streamBytes) };
}
