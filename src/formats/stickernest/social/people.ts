import { SOCIAL_LIMITS } from '../../../protocol/social-limits.ts';
import type { SocialProfile } from '../../../sdk/social.ts';
import { asText, type Context, type Feature, readMe, toPaging } from './context.ts';
import { toProfile, toUser } from './shapes.ts';

const getIds = (people: SocialProfile[]): string[] => people.map(({ id }) => id);

/** Profiles and follows, and the card that shows one person. */
export function createPeople(context: Context): Feature {
  const { social } = context;
  const isCard = context.hasInput('user.set') && context.mentions('social:getProfile');
  /** The changes that this widget has made, and has already counted. */
  const ownChanges = new Set<string>();
  const getShownId = (): string => asText(context.getState('userId')) || asText(context.config.userId);

  async function listAll(relation: 'friends' | 'following' | 'followers'): Promise<SocialProfile[]> {
    const people: SocialProfile[] = [];
    for (let hasMore = true; hasMore; ) {
      const page = await social.listPeople({
        relation,
        limit: SOCIAL_LIMITS.pageSize,
        offset: people.length,
      });
      people.push(...page.items);
      hasMore = page.hasMore;
    }
    return people;
  }

  async function listRelation(relation: 'following' | 'followers'): Promise<object> {
    const people = await listAll(relation);
    return { [relation]: getIds(people), profiles: people.map(toProfile) };
  }

  async function setFollowing(userId: string, isFollowing: boolean): Promise<object> {
    const change = `${userId} ${isFollowing}`;
    ownChanges.add(change);
    await social.setFollowing({ userId, isFollowing }).catch((error) => {
      ownChanges.delete(change);
      throw error;
    });
    return { success: true };
  }

  async function sendFriends(): Promise<void> {
    if (context.mentions('social:friends-loaded'))
      context.sendEvent('social:friends-loaded', { friendIds: getIds(await listAll('friends')) });
  }

  /** Nobody can follow themselves. The card takes this option only with data, which its request then replaces. */
  function setFollowButton(userId: string): void {
    const showFollowButton = userId !== context.me?.id && context.config.showFollowButton !== false;
    const current = context.getState('showFollowButton') !== false;
    if (context.hasInput('data.set') && 'showFollowButton' in context.config && showFollowButton !== current)
      context.sendInput('data.set', { userId, showFollowButton, compact: context.getState('compact') });
  }

  /** The card asks for a profile only when it is given an id. With none, or one that is gone, it gets the user's. */
  async function showCard(): Promise<void> {
    if (!isCard) return;
    let userId = getShownId() || (await readMe(context)).id;
    await social.getProfile({ userId }).catch(async (error) => {
      if (error.code !== 'not_found' && error.code !== 'invalid_arguments') throw error;
      userId = (await readMe(context)).id;
    });
    setFollowButton(userId);
    context.sendInput('user.set', userId);
  }

  return {
    reads: {
      getProfile: async ({ userId }) => ({
        profile: toProfile(await social.getProfile({ userId: asText(userId) })),
      }),
      isFollowing: async ({ userId }) => ({
        isFollowing: (await social.getProfile({ userId: asText(userId) })).isFollowing,
      }),
      getFollowing: () => listRelation('following'),
      getFollowers: () => listRelation('followers'),
      getCurrentUser: async () => ({
        ...toUser(await readMe(context)),
        following: getIds(await listAll('following')),
        followers: getIds(await listAll('followers')),
      }),
      async searchUsers(data) {
        const page = Number(data.page) || 1;
        const { limit } = toPaging({ limit: data.pageSize });
        const { items, total } = await social.listPeople({
          query: asText(data.query),
          limit,
          offset: (page - 1) * limit,
        });
        return {
          users: items.map(toProfile),
          total,
          page,
          pageSize: limit,
          totalPages: Math.ceil(total / limit),
        };
      },
    },
    writes: {
      follow: ({ userId }) => setFollowing(asText(userId), true),
      unfollow: ({ userId }) => setFollowing(asText(userId), false),
    },
    inputs: {
      // The input takes an id, and most widgets' outputs carry `{ userId, username }`.
      'user.set'(value) {
        const userId = Object(value).userId ?? value;
        if (isCard) setFollowButton(asText(userId));
        return userId;
      },
    },
    load: async () => void (await Promise.all([sendFriends(), showCard()])),
    onEvent(event) {
      if (event.type === 'profile' && event.person.id === getShownId()) context.run(showCard);
      if (event.type !== 'follow') return;
      const { follower, followed, isFollowing } = event;
      context.run(sendFriends);
      if (follower.id === context.me?.id && ownChanges.delete(`${followed.id} ${isFollowing}`)) return;
      const payload = { followerId: follower.id, followedId: followed.id, profile: toUser(follower) };
      context.sendEvent(isFollowing ? 'social:follow-new' : 'social:unfollow', payload);
      // The event changes only the card's count of followers.
      if ([follower.id, followed.id].includes(getShownId())) context.run(showCard);
    },
  };
}
