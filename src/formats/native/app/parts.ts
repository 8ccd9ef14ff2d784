import type { GetGuestScripts } from '../../format.ts';
import { reactNeededBy, readScripts } from './react-imports.ts';

/** An app gets only as much of React as it imports by bare name. */
const getGuestScripts: GetGuestScripts = async (_manifest, _view, files) => {
  const needed = reactNeededBy(await readScripts(files));
  if (needed === 'renderer') return [(await import('./guest-renderer.ts?guest')).default];
  if (needed === 'core') return [(await import('./guest-react.ts?guest')).default];
  return [(await import('./guest.ts?guest')).default];
};

export default getGuestScripts;
