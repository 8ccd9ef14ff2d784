import { about } from './about.ts';
import { accounts } from './accounts/feature.ts';
import type { Feature } from './feature.ts';

/** A feature's tables may refer to those of the features before it. */
export const FEATURES: Feature[] = [about, accounts];
