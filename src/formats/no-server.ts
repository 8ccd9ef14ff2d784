import { DeskshopError } from '../common/errors.ts';
import type { GetGuestScripts } from './format.ts';

/** The builds that never have a server use this in place of the views of connectors and extensions, which are large. */
const getGuestScripts: GetGuestScripts = async ({ name }) => {
  throw new DeskshopError('not_available', `${name} runs only on the desktop of its Deskshop server.`);
};

export default getGuestScripts;
