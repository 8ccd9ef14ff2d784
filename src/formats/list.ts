import type { Manifest } from '../bundle/bundle.ts';
import { isPagePath } from '../bundle/paths.ts';
import type { Format } from './format.ts';
import { NATIVE_FORMAT } from './native/id.ts';

export { NATIVE_FORMAT };

/** In the order in which they are tried. Every desktop with a card loads this file, so each format's code is a lazy import. */
export const FORMATS: Record<string, Format> = {
  [NATIVE_FORMAT]: {
    title: 'ODD',
    manifests: ['manifest.json'],
    canRunInPage: true,
    loadReader: () => import('./native/manifest.ts'),
  },
  ghosty: {
    title: 'Ghosty',
    manifests: ['plugin.yaml', 'plugin.yml'],
    loadReader: () => import('./ghosty/manifest.ts'),
    loadGuestScripts: () => import('./ghosty/guest-scripts.ts'),
  },
  timelens: {
    title: 'TimeLens',
    manifests: ['manifest.json'],
    loadReader: () => import('./timelens/manifest.ts'),
    loadGuestScripts: () => import('./timelens/guest-scripts.ts'),
  },
  chatons: {
    title: 'Chatons',
    manifests: ['manifest.json', 'chaton.extension.json'],
    loadReader: () => import('./chatons/manifest.ts'),
    loadGuestScripts: () => import('./chatons/guest-scripts.ts'),
  },
  stickernest: {
    title: 'StickerNest',
    manifests: ['manifest.json'],
    loadReader: () => import('./stickernest/manifest.ts'),
    loadGuestScripts: () => import('./stickernest/guest-scripts.ts'),
  },
  connector: {
    title: 'Connector',
    manifests: ['connector.json'],
    loadReader: () => import('./connector/manifest.ts'),
    loadGuestScripts: () => import('./connector/guest-scripts.ts'),
  },
  extension: {
    title: 'Extension',
    manifests: ['deskshop-extension.json'],
    loadReader: () => import('./extension/manifest.ts'),
    loadGuestScripts: () => import('./extension/guest-scripts.ts'),
  },
};

/** True for Deskshop's own format, which has source folders that the build compiles. */
export function isNativeFormat(format: string | undefined): boolean {
  return format === NATIVE_FORMAT;
}

/** True for a bundle that only shows something which the server keeps for one account. */
export function needsOwnAccount({ format }: Manifest): boolean {
  return format === 'connector' || format === 'extension';
}

/** Whether the `page` permission can apply to a bundle. */
export function canRunInPage(manifest: Manifest): boolean {
  if (manifest.type !== 'widget' || isPagePath(manifest.entry)) return false;
  return FORMATS[manifest.format]?.canRunInPage === true;
}
