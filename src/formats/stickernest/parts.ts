import relativePaths from '../../sandbox/guest/relative-paths.ts?guest';
import services from '../../services/guest.ts?guest';
import type { PartsFor } from '../format.ts';
import adapter from './guest.ts?guest';

const parts: PartsFor = async () => [services, relativePaths, adapter];

export default parts;
