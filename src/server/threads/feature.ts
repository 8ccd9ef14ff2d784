import type { Feature } from '../feature.ts';
import { withShortErrors } from '../http/api.ts';
import { addStreamRoute } from './stream.ts';
import { MIGRATIONS } from './tables.ts';

export const threads: Feature = {
  name: 'threads',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    addStreamRoute(withShortErrors(api), context);
  },
};
