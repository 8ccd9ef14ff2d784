import type { GetGuestScripts } from '../format.ts';
import guestScript from './guest.ts?guest';

const getGuestScripts: GetGuestScripts = async () => [guestScript];

export default getGuestScripts;
