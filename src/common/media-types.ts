const EXTENSIONS: Record<string, string> = {
  'text/javascript': 'js mjs cjs',
  'text/css': 'css',
  'text/html': 'html htm',
  'text/plain': 'txt md yaml yml ts tsx jsx mts glsl frag vert',
  'text/csv': 'csv',
  'text/vtt': 'vtt',
  'application/json': 'json map',
  'application/xml': 'xml',
  'application/wasm': 'wasm',
  'application/pdf': 'pdf',
  'image/svg+xml': 'svg',
  'image/png': 'png apng',
  'image/jpeg': 'jpg jpeg',
  'image/gif': 'gif',
  'image/webp': 'webp',
  'image/avif': 'avif',
  'image/bmp': 'bmp',
  'image/x-icon': 'ico cur',
  'font/woff': 'woff',
  'font/woff2': 'woff2',
  'font/ttf': 'ttf',
  'font/otf': 'otf',
  'audio/mpeg': 'mp3',
  'audio/ogg': 'ogg oga opus',
  'audio/wav': 'wav',
  'audio/mp4': 'm4a',
  'audio/flac': 'flac',
  'video/mp4': 'mp4',
  'video/webm': 'webm',
};

export function getMediaType(path: string): string {
  const extension = path.match(/\.(\w+)$/)?.[1]?.toLowerCase() ?? '';
  const match = Object.entries(EXTENSIONS).find(([, names]) => names.split(' ').includes(extension));
  return match?.[0] ?? 'application/octet-stream';
}
