/** The variables that take work to learn, most of them from a file's content. */
import type { Bytes } from '../../../text/bytes.ts';
import { learned, type Variable, type Variables } from '../variable.ts';
import { formatDuration } from './item.ts';

const whole = (text: Bytes): Bytes => text;

const exifTime = (field: 'changed' | 'taken'): Variable => ({
  ...learned('picture', (picture) => picture[field]),
  kind: 'time',
});

export const CONTENT_VARIABLES = {
  md5: learned('md5', whole),
  sha1: learned('sha1', whole),
  sha256: learned('sha256', whole),
  owner: learned('owner', whole),
  group: learned('group', whole),
  htmltitle: learned('title', whole),
  diz: learned('diz', whole),
  comment: learned('comment', whole),

  imagetype: learned('picture', ({ type }) => type),
  imagewidth: learned('picture', ({ width }) => width),
  imageheight: learned('picture', ({ height }) => height),
  imagedepth: learned('picture', ({ bitsPerPixel }) => bitsPerPixel),
  imagedatetime: exifTime('changed'),
  imageexifdatetime: exifTime('taken'),

  id3title: learned('audio', ({ title }) => title),
  id3artist: learned('audio', ({ artist }) => artist),
  id3album: learned('audio', ({ album }) => album),
  id3year: learned('audio', ({ year }) => year),
  id3comment: learned('audio', ({ comment }) => comment),
  id3genre: learned('audio', ({ genre }) => genre),
  id3track: learned('audio', ({ track }) => track),
  mp3bitrate: learned('audio', ({ kilobitsPerSecond }) => kilobitsPerSecond),
  mp3samplerate: learned('audio', ({ sampleRate }) => sampleRate),
  mp3duration: learned('audio', ({ seconds }) => seconds && formatDuration(seconds)),
} satisfies Variables;
