import type { Feature } from '../feature.ts';
import { addOidcRoutes } from './routes.ts';
import { MIGRATIONS } from './tables.ts';

export const oidc: Feature = { name: 'oidc', migrations: MIGRATIONS, addRoutes: addOidcRoutes };
