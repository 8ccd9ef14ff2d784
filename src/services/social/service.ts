import pLimit, { type LimitFunction } from 'p-limit';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { sleep } from '../../common/time.ts';
import type * as Protocol from '../../protocol/social.ts';
import { createRequestQueue } from '../helpers/request-queue.ts';
import { requireUserActivation } from '../helpers/user-activation.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { getReadPermission, getRoomPermission, mayListen } from './access.ts';
import { isUnreachable, openApi, type SocialApi, withQuery } from './api.ts';
import { createSocialConfirmations, type SocialQuestion } from './confirmations.ts';
import { methods } from './contract.ts';
import { createListeners } from './listeners.ts';
import { createOutageToast } from './outage-toast.ts';
import { createShareRequests } from './share-requests.ts';
import { createTyping } from './typing.ts';

type Page<Item> = { items: Item[]; hasMore: boolean };

const RESEND_DELAY_MS = 1000;

const isDirect = (item: Protocol.Item): boolean => item.kind === 'message' && item.room === null;

/** The replies have the protocol's types and the handlers the SDK's, so the compiler checks that they fit. */
export default function createSocialService(host: ServiceHost): Service<typeof methods> {
  const listeners = createListeners(host);
  const typing = createTyping();
  const showOutage = createOutageToast(host);
  const enqueue = createRequestQueue();
  const writeQueues = new WeakMap<Caller, LimitFunction>();

  function read<T>(caller: Caller, path: string, query: Parameters<typeof withQuery>[1] = {}): Promise<T> {
    return listeners.read(caller, async () => {
      const api = await openApi(host);
      return enqueue(caller.slug, caller.signal, () => api.request<T>('GET', withQuery(path, query)));
    });
  }

  /** A frame's writes reach the server in order, even if the frame stops meanwhile. */
  async function write<T>(caller: Caller, work: (api: SocialApi) => Promise<T>): Promise<T> {
    const api = await openApi(host);
    const inOrder = writeQueues.get(caller) ?? pLimit(1);
    writeQueues.set(caller, inOrder);
    return inOrder(() => enqueue(caller.slug, host.signal, () => work(api)));
  }

  /** Writes, and drops the reply. */
  const change = (caller: Caller, ...request: Parameters<SocialApi['request']>): Promise<void> =>
    write(caller, async (api) => void (await api.request(...request)));

  /** Stores an item. The server stores a `clientId` once, so a request whose reply was lost can be repeated. */
  async function create<Item extends Protocol.Item>(
    caller: Caller,
    path: string,
    fields: { clientId?: string },
  ): Promise<Item | null> {
    const body = { ...fields, clientId: fields.clientId ?? randomId() };
    const item = await write(caller, (api) =>
      api.request<Item>('POST', path, body).catch(async (error) => {
        // A database that stops during a commit may have kept it, and its server sends `Retry-After`.
        const mayBeStored =
          isUnreachable(error) || (error.code === 'not_available' && error.cause?.retryAfterSeconds);
        if (!mayBeStored || navigator.onLine === false) throw error;
        await sleep(RESEND_DELAY_MS);
        return api.request<Item>('POST', path, body);
      }),
    );
    return caller.has(getReadPermission(isDirect(item))) ? item : null;
  }

  /** Throws if the item is a direct message and the frame may not touch it. Returns whether it may read the item. */
  async function checkItem(api: SocialApi, caller: Caller, id: string): Promise<boolean> {
    if (caller.has('social-read') && caller.has('social-messages')) return true;
    const item = await api.request<Protocol.Item>('GET', `/items/${id}`);
    if (isDirect(item)) caller.require('social-messages');
    return caller.has(getReadPermission(isDirect(item)));
  }

  /** A frame can fake a press, so the desktop asks before a widget takes away what protects the user. */
  async function confirm(caller: Caller, question: Omit<SocialQuestion, 'callerLabel'>): Promise<void> {
    await openApi(host);
    const callerLabel = caller.manifest.label;
    await host.getService(createSocialConfirmations).ask({ ...question, callerLabel }, caller);
  }

  return {
    methods,
    handlers: {
      getMe: (caller) => read<Protocol.OwnProfile>(caller, '/me'),
      async updateProfile(caller, changes) {
        if (changes.isInvisible === false) {
          requireUserActivation(host, caller, 'Invisibility', 'switched off');
          await confirm(caller, {
            title: 'Stop being invisible',
            consequence: 'Others will see when you are online, in a room or typing.',
            confirmLabel: 'Become visible',
          });
        }
        const profile = await write(caller, (api) =>
          api.request<Protocol.OwnProfile>('PATCH', '/me', changes),
        );
        return caller.has('social-read') ? profile : null;
      },
      getProfile: (caller, { userId }) => read<Protocol.Profile>(caller, `/people/${userId}`),
      listPeople: (caller, query) =>
        read<Page<Protocol.Profile> & { total: number }>(caller, '/people', query),
      setFollowing: (caller, { userId, isFollowing }) =>
        change(caller, isFollowing ? 'PUT' : 'DELETE', `/following/${userId}`),
      async setBlocked(caller, { userId, isBlocked }) {
        if (!isBlocked) {
          requireUserActivation(host, caller, 'A person', 'unblocked');
          const { name } = await (await openApi(host)).request<Protocol.Profile>('GET', `/people/${userId}`);
          await confirm(caller, {
            title: `Unblock ${name}`,
            consequence: 'You will see each other again, and they can write to you.',
            confirmLabel: 'Unblock',
          });
        }
        return change(caller, isBlocked ? 'PUT' : 'DELETE', `/blocks/${userId}`);
      },

      getFeed: (caller, query) => read<Page<Protocol.Post>>(caller, '/posts', query),
      async getPost(caller, { id }) {
        const item = await read<Protocol.Item>(caller, `/items/${id}`);
        if (item.kind !== 'post') throw new DeskshopError('not_found', 'There is no such post.');
        return item;
      },
      post: (caller, fields) => create<Protocol.Post>(caller, '/posts', fields),
      async showInShop(caller, { slug }) {
        requireUserActivation(host, caller, 'The Shop');
        await openApi(host);
        if (!host.openShop) throw new DeskshopError('not_available', 'This page has no Shop.');
        host.openShop({ slug });
      },
      getComments: (caller, query) => read<Page<Protocol.Comment>>(caller, '/comments', query),
      comment: (caller, fields) => create<Protocol.Comment>(caller, '/comments', fields),
      react: (caller, { id, ...reaction }) =>
        write(caller, async (api) => {
          const mayRead = await checkItem(api, caller, id);
          const path = `/items/${id}/reactions`;
          const { reactions } = await api.request<{ reactions: Protocol.Reactions }>('POST', path, reaction);
          return mayRead ? reactions : null;
        }),
      remove: (caller, { id }) =>
        write(caller, async (api) => {
          await checkItem(api, caller, id);
          await api.request('DELETE', `/items/${id}`);
        }),

      listRooms: async (caller) => (await read<{ items: Protocol.Room[] }>(caller, '/rooms')).items,
      listConversations: async (caller) =>
        (await read<{ items: Protocol.Conversation[] }>(caller, '/conversations')).items,
      getMessages(caller, query) {
        caller.require(getReadPermission(!query.room));
        return read<Page<Protocol.Message>>(caller, '/messages', query);
      },
      sendMessage(caller, fields) {
        if (fields.userId) caller.require('social-messages');
        typing.restart(fields);
        return create<Protocol.Message>(caller, '/messages', fields);
      },
      async setTyping(caller, { isTyping, ...chat }) {
        if (chat.userId) caller.require('social-messages');
        await typing.set(await openApi(host), chat, isTyping);
      },
      markConversationRead: (caller, { userId, position }) =>
        change(caller, 'POST', `/conversations/${userId}/read`, { position }),

      getNotifications: (caller, query) =>
        read<Page<Protocol.Notification> & { unreadCount: number }>(caller, '/notifications', query),
      markNotificationsRead: (caller, which) => change(caller, 'POST', '/notifications/read', which),
      async showShare(caller, request) {
        requireUserActivation(host, caller, 'A shared card');
        await openApi(host);
        const { show } = host.getService(createShareRequests);
        if (!show) throw new DeskshopError('not_available', 'This page cannot show shared cards.');
        await show(request);
      },

      listOnline: async (caller, query) =>
        (await read<{ items: Protocol.Presence[] }>(caller, '/online', query)).items,
      async setRoom(caller, { room }) {
        if (room) caller.require(getRoomPermission(room));
        await listeners.setRoom(caller, room);
        await openApi(host);
      },

      async showOutage(caller) {
        // The page finds the reason itself, so that no widget can put its own words into this toast.
        await read(caller, '/me').catch(showOutage);
      },
      subscribe(caller, { id }) {
        if (!mayListen(caller)) caller.require('social-read');
        listeners.subscribe(caller, id);
      },
      unsubscribe: (caller, { id }) => listeners.unsubscribe(caller, id),
    },
  };
}
