interface ImageSize {
  kind: 'png' | 'webp';
  width: number;
  height: number;
}

/** Reads the header of a PNG or WebP image. */
export function readImageSize(bytes: Uint8Array): ImageSize | undefined {
  if (bytes.length < 30) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const readTag = (offset: number): string => String.fromCharCode(...bytes.subarray(offset, offset + 4));
  if (readTag(0) === '\x89PNG' && readTag(12) === 'IHDR') {
    return { kind: 'png', width: view.getUint32(16), height: view.getUint32(20) };
  }
  if (readTag(0) !== 'RIFF' || readTag(8) !== 'WEBP') return undefined;
  const webp = (width: number, height: number): ImageSize => ({ kind: 'webp', width, height });
  switch (readTag(12)) {
    case 'VP8 ':
      return webp(view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff);
    case 'VP8L': {
      const bits = view.getUint32(21, true);
      return webp((bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1);
    }
    case 'VP8X':
      return webp((view.getUint32(23, true) >>> 8) + 1, (view.getUint32(26, true) >>> 8) + 1);
    default:
      return undefined;
  }
}
