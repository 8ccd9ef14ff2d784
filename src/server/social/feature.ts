import { userChangeHook } from '../accounts/users.ts';
import type { Feature } from '../feature.ts';
import { createSocialAccess } from './access.ts';
import { addChatRoutes } from './chat-routes.ts';
import { deleteEmptyRooms } from './chats.ts';
import { editSocial } from './log.ts';
import { addModerationRoutes } from './moderation-routes.ts';
import {
  addNotificationRoutes,
  addPresenceRoutes,
  addProfileRoutes,
  addRelationRoutes,
} from './people-routes.ts';
import { addItemRoutes, addPostRoutes } from './post-routes.ts';
import { addSocketRoute } from './socket.ts';
import { MIGRATIONS } from './tables.ts';

export const social: Feature = {
  name: 'social',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const access = createSocialAccess(context);
    addProfileRoutes(api, context, access);
    addRelationRoutes(api, context, access);
    addPresenceRoutes(api, context, access);
    addNotificationRoutes(api, access);
    addPostRoutes(api, access);
    addItemRoutes(api, access);
    addChatRoutes(api, context, access);
    addModerationRoutes(api, context, access);
    addSocketRoute(api, context, access);
    userChangeHook.listen(context, (userId, change) =>
      editSocial(context, async ({ trx, log }) => {
        if (change === 'deleted') await deleteEmptyRooms(trx);
        await log(
          change === 'renamed' ? { type: 'profile', userId } : { type: 'plain', event: { type: 'reset' } },
        );
      }),
    );
  },
};
