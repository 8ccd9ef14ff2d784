import type { PartsFor } from '../../format.ts';

/** Pixi is inside the scene's part, so it is fetched only when a scene runs. */
const partsFor: PartsFor = async () => [(await import('./guest.ts?guest')).default];

export default partsFor;
