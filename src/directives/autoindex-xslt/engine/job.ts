/** What passes between the server and a thread that runs libxslt. */

export interface Job {
  readonly stylesheet: Uint8Array;
  readonly document: Uint8Array;
}

export interface Page {
  /** In UTF-8, whatever `<xsl:output>` asks for. */
  readonly content: Uint8Array;
  /** From `<xsl:output>`, and empty if it does not say. */
  readonly method: string;
  readonly mediaType: string;
}

export interface Answer {
  /** A page, or why there is none. */
  readonly outcome: Page | string;
  /** WebAssembly's memory never shrinks, so such a thread should end. */
  readonly isBloated: boolean;
}
