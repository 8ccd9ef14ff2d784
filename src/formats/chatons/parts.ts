import type { PartsFor } from '../format.ts';
import adapter from './guest.ts?guest';

const parts: PartsFor = async () => [adapter];

export default parts;
