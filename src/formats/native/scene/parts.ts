import type { GetGuestScripts } from '../../format.ts';

/** Pixi is inside the scene's part, so it is fetched only when a scene runs. */
const getGuestScripts: GetGuestScripts = async () => [(await import('./guest.ts?guest')).default];

export default getGuestScripts;
