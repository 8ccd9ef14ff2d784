import type { Social, SocialMessage, SocialPerson, SocialProfile } from 'deskshop';
import type { LiveSample } from '../live-sample.ts';
import { NOW } from '../samples.ts';

type Replies = { [Name in keyof Social]?: Awaited<ReturnType<Social[Name]>> };

const createPerson = (displayName: string, emoji: string | null, fields = {}): SocialProfile => ({
  id: displayName,
  name: displayName.toLowerCase(),
  displayName,
  emoji,
  bio: '',
  followerCount: 4,
  followingCount: 5,
  isFollowing: true,
  isFollower: true,
  isBlocked: false,
  isOnline: true,
  ...fields,
});
const me = createPerson('Ana', '🦊', { bio: 'Baker of bread, keeper of the calendar.' });
const ben = createPerson('Ben', '🚀');
const gran = createPerson('Gran', '🌻', { name: 'rosa' });
const kai = createPerson('Kai', null, { isOnline: false });
const mia = createPerson('Mia', '🐱', { isOnline: false });

const getTime = (minutesAgo: number) => ({
  position: 10_000 - minutesAgo,
  createdAt: NOW - minutesAgo * 60_000,
});
const createItem = (author: SocialPerson, minutesAgo: number, text: string, reactions = {}) => ({
  id: `item-${minutesAgo}`,
  ...getTime(minutesAgo),
  author,
  text,
  reactions,
  clientId: null,
});
const createMessage = (...item: Parameters<typeof createItem>): SocialMessage => ({
  ...createItem(...item),
  kind: 'message',
  room: 'global',
  recipientId: null,
  replyTo: null,
});
const post = { kind: 'post', audience: 'friends', widget: null } as const;
const createNotification = (actor: SocialPerson, minutesAgo: number, text: string) => ({
  id: `notification-${minutesAgo}`,
  ...getTime(minutesAgo),
  actor,
  text,
  item: null,
  readAt: minutesAgo > 60 ? NOW : null,
});

export default {
  social: {
    getMe: { ...me, isFollowing: false, isFollower: false, isInvisible: false },
    listPeople: { items: [ben, gran, kai, mia], hasMore: false, total: 4 },
    getFeed: {
      items: [
        {
          ...post,
          ...createItem(gran, 12, 'The first tomatoes are ripe! 🍅', { '❤️': [me.id, ben.id] }),
          commentCount: 2,
        },
        { ...post, ...createItem(ben, 55, 'Passed my driving test.', { '❤️': [gran.id] }), commentCount: 4 },
        { ...post, ...createItem(me, 130, 'Picnic on Saturday. Who is in?'), commentCount: 0 },
      ],
      hasMore: false,
    },
    listRooms: [{ name: 'global', lastMessageAt: NOW }],
    getMessages: {
      items: [
        createMessage(gran, 2, 'I will bring a cake.', { '🎉': [me.id, ben.id] }),
        createMessage(me, 4, 'Pizza, at seven'),
        createMessage(ben, 6, 'What is for dinner?'),
      ],
      hasMore: false,
    },
    listConversations: [
      { person: ben, lastMessage: createMessage(ben, 3, 'Can I borrow the car?'), unreadCount: 2 },
      { person: gran, lastMessage: createMessage(gran, 40, 'Call me when you can'), unreadCount: 1 },
      { person: kai, lastMessage: createMessage(me, 180, 'See you there'), unreadCount: 0 },
      { person: mia, lastMessage: createMessage(mia, 1500, 'Thank you!'), unreadCount: 0 },
    ],
    getNotifications: {
      items: [
        { ...createNotification(ben, 5, 'Count me in'), type: 'comment' },
        { ...createNotification(gran, 25, 'Picnic on Saturday. Who is in?'), type: 'reaction' },
        { ...createNotification(kai, 90, 'Shopping'), type: 'share' },
        { ...createNotification(mia, 1500, ''), type: 'follow' },
      ],
      hasMore: false,
      unreadCount: 2,
    },
    listOnline: [me, ben, gran].map((person) => ({ person, rooms: ['global'] })),
    setRoom: null,
  } satisfies Omit<Replies, 'setRoom'> & { setRoom: null },
} satisfies LiveSample;
