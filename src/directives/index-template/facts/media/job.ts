/** What the main thread and the media worker agree on. The answer is the fact, or undefined. */

export interface PictureJob {
  readonly kind: 'picture';
  /** The start of the file. */
  readonly start: Uint8Array;
}

export interface AudioJob {
  readonly kind: 'audio';
  /** The ID3v2 tag, which may be empty. */
  readonly tag: Uint8Array;
  /** The start of what follows it. */
  readonly frames: Uint8Array;
  /** The end of the file, where an ID3v1 tag would be. */
  readonly end: Uint8Array;
  /** The size of the file without the ID3v2 tag. */
  readonly streamBytes: number;
}

export type MediaJob = PictureJob | AudioJob;

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
