/** The part of Node's own WebAssembly that is used. TypeScript declares it only along with the DOM. */

export interface Memory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): number;
}

interface Api {
  readonly Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => Memory;
  readonly Instance: new (module: object, imports: object) => { readonly exports: unknown };
  readonly Module: {
    new (binary: Uint8Array): object;
    imports(module: object): { readonly name: string }[];
  };
}

declare const WebAssembly: Api;

export const { Instance, Memory, Module } = WebAssembly;
