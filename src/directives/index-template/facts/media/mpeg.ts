/** The first frame of MPEG audio, which has the mode and the flags that tag libraries leave out. */
import type { AudioStream } from '../../../../render/template/data.ts';

/** Each by the value of its bits in the frame's header. */
const VERSIONS = ['2.5', undefined, '2.0', '1.0'];
const LAYERS = [undefined, 'III', 'II', 'I'];
const MODES = ['Stereo', 'Joint-Stereo', 'Dual-channel', 'Single-Channel'];
const SAMPLE_RATES = [44_100, 48_000, 32_000];

const RATE_DIVISORS: Readonly<Record<string, number>> = { '1.0': 1, '2.0': 2, '2.5': 4 };
const LOW_BITRATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** By layer, for version 1 and for the later ones. */
const BITRATES: Readonly<Record<string, readonly [number[], number[]]>> = {
  I: [
    [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
    [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  ],
  II: [[32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384], LOW_BITRATES],
  III: [[32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320], LOW_BITRATES],
};
/** An encoder's summary stands within this many bytes of the start of the frame. */
const SUMMARY_REACH = 64;

type Header = Omit<AudioStream, 'seconds'>;

function readHeader(word: number): Header | undefined {
  const bits = (shift: number, count: number): number => (word >>> shift) & ((1 << count) - 1);
  const [version, layer, baseRate] = [VERSIONS[bits(19, 2)], LAYERS[bits(17, 2)], SAMPLE_RATES[bits(10, 2)]];
  if (bits(21, 11) !== 0x7ff || !version || !layer || !baseRate) return undefined;
  const kilobitsPerSecond = BITRATES[layer]?.[version === '1.0' ? 0 : 1][bits(12, 4) - 1];
  if (!kilobitsPerSecond) return undefined;
  return {
    version,
    layer,
    kilobitsPerSecond,
    sampleRate: baseRate / (RATE_DIVISORS[version] ?? 1),
    mode: MODES[bits(6, 2)] ?? '',
    isCopyrighted: bits(3, 1) === 1,
    isOriginal: bits(2, 1) === 1,
  };
}

/** A file whose bitrate varies says how many frames it has. */
function frameCountIn(frame: Buffer): number | undefined {
  const summary = frame.subarray(0, SUMMARY_REACH);
  const [xing, vbri] = [summary.indexOf('Xing'), summary.indexOf('VBRI')];
  const hasCount = xing !== -1 && ((frame[xing + 7] ?? 0) & 1) === 1;
  const at = hasCount ? xing + 8 : vbri === -1 ? Infinity : vbri + 14;
  return at + 4 <= frame.length ? frame.readUInt32BE(at) : undefined;
}

function withDuration(header: Header, frame: Buffer, bytes: number): AudioStream {
  const { layer, version, sampleRate, kilobitsPerSecond } = header;
  const count = frameCountIn(frame);
  if (!count) return { ...header, seconds: bytes / (kilobitsPerSecond * 125) };
  const samplesPerFrame = layer === 'I' ? 384 : layer === 'III' && version !== '1.0' ? 576 : 1152;
  const seconds = (count * samplesPerFrame) / sampleRate;
  return { ...header, seconds, kilobitsPerSecond: Math.round(bytes / seconds / 125) };
}

/** `frames` is the start of a stream of `bytes` bytes. */
export function readStream(frames: Buffer, bytes: number): AudioStream | undefined {
  for (let at = frames.indexOf(0xff); at !== -1 && at + 4 <= frames.length; at = frames.indexOf(0xff, at + 1)) {
    const header = readHeader(frames.readUInt32BE(at));
    if (header) return withDuration(header, frames.subarray(at), bytes - at);
  }
  return undefined;
}
