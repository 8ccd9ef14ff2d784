import type { GetGuestScripts } from '../format.ts';
import getNativeGuestScripts from '../native/guest-scripts.ts';

/** Only a page runs code of the bundle's own. Our scripts draw the other views from their data. */
const getGuestScripts: GetGuestScripts = async (manifest, view, files) => {
  const { kind } = Object(manifest.extra);
  if (kind === 'card') return [(await import('./guest-card.tsx?guest')).default];
  if (kind !== 'page') return [(await import('./guest-document.tsx?guest')).default];
  return [
    (await import('./guest-requests.ts?guest')).default,
    ...(await getNativeGuestScripts(manifest, view, files)),
  ];
};

export default getGuestScripts;
