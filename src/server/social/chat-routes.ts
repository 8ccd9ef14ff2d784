import * as z from 'zod';
import {
  chatFields,
  conversationSchema,
  createPageSchema,
  type Message,
  messageSchema,
  newMessageSchema,
  pageQuerySchema,
  roomSchema,
  typingSchema,
} from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import type { SocialAccess } from './access.ts';
import { isRoomListed, listConversations, listRooms, markConversationRead } from './chats.ts';
import { TYPING_TOPIC, type Typing } from './delivery.ts';
import { readUserRooms } from './presence.ts';
import { readPlacePage } from './read-items.ts';
import { requireChat } from './targets.ts';
import { addItem } from './write-items.ts';

const access = 'user';

export function addChatRoutes(
  api: Api,
  { broker }: ServerContext,
  { read, write, limit }: SocialAccess,
): void {
  api.route(
    {
      method: 'get',
      path: '/social/messages',
      summary: 'Read a room, or your direct messages with a person',
      access,
      query: pageQuerySchema.extend(chatFields),
      response: createPageSchema(messageSchema),
    },
    ({ caller: { user }, query }) =>
      read(async (db) => {
        const { place } = await requireChat(db, user.id, query);
        return readPlacePage<Message>(db, user.id, place, query);
      }),
  );
  api.route(
    {
      method: 'post',
      path: '/social/messages',
      summary: 'Send a message to a room or a person',
      access,
      body: newMessageSchema,
      response: messageSchema,
      status: 201,
    },
    ({ caller, body }) =>
      write(caller, 'text', async (transaction) => {
        const chat = await requireChat(transaction.trx, caller.user.id, body);
        // Listing the rooms costs more with each one.
        if (body.room && !(await isRoomListed(transaction.trx, chat.place))) await limit(caller, 'room');
        return addItem<Message>(transaction, chat, body);
      }),
  );
  api.route(
    {
      method: 'post',
      path: '/social/typing',
      summary: 'Say that you are typing, or have stopped',
      access,
      body: typingSchema,
    },
    async ({ caller, body }) => {
      await limit(caller, 'typing');
      const userId = caller.user.id;
      // Typing would show that an invisible user is there.
      const isSeen = await read(
        async (db) => (await requireChat(db, userId, body)) && readUserRooms(db, userId),
      );
      const typing: Typing = {
        userId,
        room: body.room ?? null,
        recipientId: body.userId ?? null,
        isTyping: body.isTyping,
      };
      if (isSeen) broker.publish(TYPING_TOPIC, typing);
    },
  );
  api.route(
    {
      method: 'get',
      path: '/social/rooms',
      summary: 'List the rooms that were last written in',
      access,
      response: z.object({ items: z.array(roomSchema) }),
    },
    async ({ caller }) => ({ items: await read((db) => listRooms(db, caller.user.id)) }),
  );
  api.route(
    {
      method: 'get',
      path: '/social/conversations',
      summary: 'List your latest direct conversations',
      access,
      response: z.object({ items: z.array(conversationSchema) }),
    },
    async ({ caller }) => ({ items: await read((db) => listConversations(db, caller.user.id)) }),
  );
  api.route(
    {
      method: 'post',
      path: '/social/conversations/{personId}/read',
      summary: "Mark a person's messages as read, up to a position",
      access,
      body: z.object({ position: z.int().min(0) }),
    },
    ({ caller, params, body }) =>
      write(caller, 'status', (transaction) =>
        markConversationRead(transaction, caller.user.id, params.personId, body.position),
      ),
  );
}
