import type { Feature } from '../feature.ts';
import { addModelRoutes } from './model-routes.ts';
import { MIGRATIONS } from './tables.ts';

export const assistant: Feature = {
  name: 'assistant',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    addModelRoutes(api, context);
  },
};
