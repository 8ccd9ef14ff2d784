/** pako 1 ships no types. These cover what `zlib.ts` uses. */

declare module 'pako/lib/deflate.js' {
  export function deflateRaw(data: Uint8Array, options: { windowBits: number; memLevel: number }): Uint8Array;
}

declare module 'pako/lib/inflate.js' {
  export class Inflate {
    constructor(options: { raw: boolean });
    onData(chunk: Uint8Array): void;
    /** Gives `false` for data that is not valid. */
    push(data: Uint8Array, isLast: boolean): boolean;
  }
}
