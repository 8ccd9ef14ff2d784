import { mimes } from 'mrmime';

/** Extensions that mrmime lacks, or that mean something else here: `.ts` is TypeScript, not video. */
const OVERRIDES: Record<string, string[]> = {
  'text/javascript': ['cjs'],
  'text/plain': ['md', 'yaml', 'yml', 'ts', 'tsx', 'jsx', 'mts', 'glsl', 'frag', 'vert', 'sig'],
  'application/xml': ['xml'],
  'application/zip': ['wp'],
  'image/png': ['apng'],
  'image/x-icon': ['ico', 'cur'],
  'audio/flac': ['flac'],
};

const TYPES_BY_EXTENSION = new Map(Object.entries(mimes));
for (const [type, extensions] of Object.entries(OVERRIDES)) {
  for (const extension of extensions) TYPES_BY_EXTENSION.set(extension, type);
}

export function getMediaType(path: string): string {
  const extension = path.match(/\.(\w+)$/)?.[1]?.toLowerCase() ?? '';
  return TYPES_BY_EXTENSION.get(extension) ?? 'application/octet-stream';
}
