import * as z from 'zod';
import {
  createPageSchema,
  idSchema,
  joinedRoomsSchema,
  nameSchema,
  notificationSchema,
  ownProfileSchema,
  pageQuerySchema,
  peopleQuerySchema,
  presenceSchema,
  profileSchema,
  profileUpdateSchema,
} from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import type { SocialAccess } from './access.ts';
import { setRooms } from './connections.ts';
import { listNotifications, markNotificationsRead } from './notifications.ts';
import { listOnline } from './presence.ts';
import { listPeople, readOwnProfile, readProfile, updateProfile } from './profiles.ts';
import { blockHook, setBlocked, setFollowing } from './relations.ts';

const access = 'user';

export function addProfileRoutes(api: Api, { now }: ServerContext, { read, write }: SocialAccess): void {
  const me = { path: '/social/me', access, response: ownProfileSchema } as const;
  api.route({ ...me, method: 'get', summary: 'Get your own profile' }, ({ caller }) =>
    read((db) => readOwnProfile(db, caller.user.id, now())),
  );
  api.route(
    { ...me, method: 'patch', summary: 'Change your profile, or go invisible', body: profileUpdateSchema },
    ({ caller, body }) =>
      write(caller, 'action', async (transaction) => {
        await updateProfile(transaction, caller.user.id, body);
        return readOwnProfile(transaction.trx, caller.user.id, now());
      }),
  );
  api.route(
    {
      method: 'get',
      path: '/social/people',
      summary: 'List or search the other people',
      access,
      query: peopleQuerySchema,
      response: createPageSchema(profileSchema).extend({ total: z.int() }),
    },
    ({ caller, query }) => read((db) => listPeople(db, caller.user.id, now(), query)),
  );
  api.route(
    {
      method: 'get',
      path: '/social/people/{personId}',
      summary: "Get a person's profile",
      access,
      response: profileSchema,
    },
    ({ caller, params }) => read((db) => readProfile(db, caller.user.id, now(), params.personId)),
  );
}

export function addRelationRoutes(api: Api, context: ServerContext, { write }: SocialAccess): void {
  for (const method of ['put', 'delete'] as const) {
    const isOn = method === 'put';
    api.route(
      {
        method,
        path: '/social/following/{personId}',
        summary: isOn ? 'Follow a person' : 'Stop following a person',
        access,
      },
      ({ caller, params }) =>
        write(caller, 'action', (transaction) =>
          setFollowing(transaction, caller.user.id, params.personId, isOn),
        ),
    );
    api.route(
      {
        method,
        path: '/social/blocks/{personId}',
        summary: isOn ? 'Block a person' : 'Unblock a person',
        access,
      },
      async ({ caller, params: { personId } }) => {
        await write(caller, isOn ? 'action' : 'reset', (transaction) =>
          setBlocked(transaction, caller.user.id, personId, isOn),
        );
        if (isOn) await blockHook.run(context, caller.user.id, personId);
      },
    );
  }
}

export function addPresenceRoutes(api: Api, { now }: ServerContext, { read, write }: SocialAccess): void {
  api.route(
    {
      method: 'get',
      path: '/social/online',
      summary: 'List who is online, or in a room',
      access,
      query: z.object({ room: nameSchema.optional() }),
      response: z.object({ items: z.array(presenceSchema) }),
    },
    async ({ caller, query }) => ({
      items: await read((db) => listOnline(db, caller.user.id, now(), query.room)),
    }),
  );
  api.route(
    {
      method: 'put',
      path: '/social/connections/{connectionId}',
      summary: 'Say which rooms a socket is in',
      access,
      body: joinedRoomsSchema,
    },
    ({ caller, params, body }) =>
      write(caller, 'status', (transaction) =>
        setRooms(transaction, caller.user.id, params.connectionId, body.rooms),
      ),
  );
}

export function addNotificationRoutes(api: Api, { read, write }: SocialAccess): void {
  api.route(
    {
      method: 'get',
      path: '/social/notifications',
      summary: 'List your notifications',
      access,
      query: pageQuerySchema,
      response: createPageSchema(notificationSchema).extend({ unreadCount: z.int() }),
    },
    ({ caller, query }) => read((db) => listNotifications(db, caller.user.id, query)),
  );
  api.route(
    {
      method: 'post',
      path: '/social/notifications/read',
      summary: 'Mark one notification as read, or all',
      access,
      body: z.object({ id: idSchema.optional() }),
    },
    ({ caller, body }) =>
      write(caller, 'status', (transaction) => markNotificationsRead(transaction, caller.user.id, body.id)),
  );
}
