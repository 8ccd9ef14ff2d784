import type { Format } from './format.ts';

/** In the order in which they are tried. This file is loaded at boot, so it holds only lazy imports. */
export const FORMATS: Record<string, Format> = {
  odd: {
    title: 'ODD',
    manifests: ['manifest.json'],
    reader: () => import('./odd/manifest.ts'),
    parts: () => import('./odd/parts.ts'),
  },
  ghosty: {
    title: 'Ghosty',
    manifests: ['plugin.yaml', 'plugin.yml'],
    reader: () => import('./ghosty/manifest.ts'),
    parts: () => import('./ghosty/parts.ts'),
  },
  timelens: {
    title: 'TimeLens',
    manifests: ['manifest.json'],
    reader: () => import('./timelens/manifest.ts'),
    parts: () => import('./timelens/parts.ts'),
  },
  chatons: {
    title: 'Chatons',
    manifests: ['manifest.json', 'chaton.extension.json'],
    reader: () => import('./chatons/manifest.ts'),
    parts: () => import('./chatons/parts.ts'),
  },
  stickernest: {
    title: 'StickerNest',
    manifests: ['manifest.json'],
    reader: () => import('./stickernest/manifest.ts'),
    parts: () => import('./stickernest/parts.ts'),
  },
};
