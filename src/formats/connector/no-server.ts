import { DeskshopError } from '../../common/errors.ts';
import type { GetGuestScripts } from '../format.ts';

/** The builds that never have a server use this in place of `guest-scripts.ts`, whose views are large. */
const getGuestScripts: GetGuestScripts = async () => {
  throw new DeskshopError('not_available', 'A connector runs only on the desktop of its Deskshop server.');
};

export default getGuestScripts;
