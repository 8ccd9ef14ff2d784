import { crc32, deflateSync } from 'node:zlib';

export type Rgba = [red: number, green: number, blue: number, alpha: number];

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** Paints a PNG. `colorAt` receives coordinates from 0 to 1. */
export function paintPng(width: number, height: number, colorAt: (x: number, y: number) => Rgba): Buffer {
  // Each row starts with its filter type, which is 0.
  const stride = 1 + width * 4;
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      rows.set(colorAt((x + 0.5) / width, (y + 0.5) / height), y * stride + 1 + x * 4);
    }
  }
  const eightBitRgba = Buffer.from([8, 6, 0, 0, 0]);
  return Buffer.concat([
    SIGNATURE,
    encodeChunk('IHDR', Buffer.concat([encodeUint32(width), encodeUint32(height), eightBitRgba])),
    encodeChunk('IDAT', deflateSync(rows)),
    encodeChunk('IEND', Buffer.alloc(0)),
  ]);
}

function encodeChunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([encodeUint32(data.length), body, encodeUint32(crc32(body))]);
}

function encodeUint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
