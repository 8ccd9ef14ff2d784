import type { Feature } from '../feature.ts';
import { addAccountRoutes } from './account-routes.ts';
import { createAttemptLimiter } from './attempts.ts';
import { addInvitationRoutes } from './invitations.ts';
import { addSignInRoutes } from './sign-in-routes.ts';
import { MIGRATIONS } from './tables.ts';
import { addApiTokenRoutes, addDeviceRoutes } from './token-routes.ts';
import { addUserRoutes } from './user-routes.ts';

export const accounts: Feature = {
  name: 'accounts',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const attemptPassword = createAttemptLimiter(context.config, 'passwords');
    addSignInRoutes(api, context, attemptPassword);
    addAccountRoutes(api, context, attemptPassword);
    addDeviceRoutes(api, context);
    addApiTokenRoutes(api, context);
    addUserRoutes(api, context);
    addInvitationRoutes(api, context);
  },
};
