import type { Format } from './format.ts';

/** In the order in which they are tried. This file is loaded at boot, so it holds only lazy imports. */
export const FORMATS: Record<string, Format> = {
  odd: {
    title: 'ODD',
    manifests: ['manifest.json'],
    reader: () => import('./odd/manifest.ts'),
    parts: () => import('./odd/parts.ts'),
  },
};
