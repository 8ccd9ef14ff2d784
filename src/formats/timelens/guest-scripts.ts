import type { GetGuestScripts } from '../format.ts';
import adapter from './guest.ts?guest';

const parts: GetGuestScripts = async () => [adapter];

export default parts;
