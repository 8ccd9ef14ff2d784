import { expect, test } from 'vitest';
import { getMediaType } from '../../src/common/media-types.ts';

// Media types are stored with a bundle's files, so an update of mrmime must not change these unnoticed.
test.each([
  ['text/javascript', 'js mjs cjs'],
  ['text/css', 'css'],
  ['text/html', 'html htm'],
  ['text/plain', 'txt md yaml yml ts tsx jsx mts glsl frag vert sig'],
  ['text/csv', 'csv'],
  ['text/vtt', 'vtt'],
  ['application/json', 'json map'],
  ['application/xml', 'xml'],
  ['application/wasm', 'wasm'],
  ['application/pdf', 'pdf'],
  ['image/svg+xml', 'svg'],
  ['image/png', 'png apng'],
  ['image/jpeg', 'jpg jpeg'],
  ['image/gif', 'gif'],
  ['image/webp', 'webp'],
  ['image/avif', 'avif'],
  ['image/bmp', 'bmp'],
  ['image/x-icon', 'ico cur'],
  ['font/woff', 'woff'],
  ['font/woff2', 'woff2'],
  ['font/ttf', 'ttf'],
  ['font/otf', 'otf'],
  ['audio/mpeg', 'mp3'],
  ['audio/ogg', 'ogg oga opus'],
  ['audio/wav', 'wav'],
  ['audio/mp4', 'm4a'],
  ['audio/flac', 'flac'],
  ['video/mp4', 'mp4'],
  ['video/webm', 'webm'],
  ['application/manifest+json', 'webmanifest'],
  ['application/zip', 'wp'],
  ['application/octet-stream', 'unknown constructor __proto__'],
])('%s is the type of %s', (type, extensions) => {
  for (const extension of extensions.split(' ')) expect(getMediaType(`a.${extension}`), extension).toBe(type);
});
