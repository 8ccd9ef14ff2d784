import type { SocialPerson } from '../../../sdk/social.ts';
import { asText, type Context, type Feature, toRoom } from './context.ts';
import { toUser } from './shapes.ts';

export function createPresence(context: Context): Feature {
  const { social } = context;
  const showsViewers = context.mentions('presence:user-joined');
  /** A chat counts the user among those online. A list of viewers is of the others, and says "Only you" if empty. */
  const countsUser = context.mentions('social:chat-message') || context.mentions('social:chat-message-new');
  const onlyListens = !context.mentions('social:getOnlineUsers') && !context.mentions('social:getProfile');
  /** The canvas that the widget has asked about. */
  let requestedCanvas: string | undefined;
  const present = new Map<string, SocialPerson>();

  /** Without a canvas, everyone who is online is present. */
  const getCanvas = (): string | undefined =>
    requestedCanvas ?? (showsViewers ? context.canvasId : undefined);
  const getRoom = (): string | undefined => (getCanvas() === undefined ? undefined : toRoom(getCanvas()));

  function show(person: SocialPerson, isPresent: boolean): void {
    if (!isPresent && !present.delete(person.id)) return;
    if (isPresent) present.set(person.id, person);
    const canvasId = getCanvas() ?? context.canvasId;
    const payload = { ...toUser(person), canvasId, status: isPresent ? 'online' : 'offline' };
    if (showsViewers && !countsUser && person.id === context.me?.id) return;
    // The chat takes any update for an arrival, so a departure comes after it.
    context.sendEvent('social:presence-update', payload);
    context.sendEvent(isPresent ? 'presence:user-joined' : 'presence:user-left', payload);
  }

  function showOnly(people: SocialPerson[]): void {
    for (const person of [...present.values()])
      if (!people.some(({ id }) => id === person.id)) show(person, false);
    for (const person of people) show(person, true);
  }

  return {
    reads: {
      async getOnlineUsers({ canvasId }) {
        requestedCanvas = asText(canvasId) || undefined;
        const online = await social.listOnline({ room: getRoom() });
        if (requestedCanvas) context.join(requestedCanvas);
        for (const { person } of online) present.set(person.id, person);
        return { users: online.map(({ person }) => ({ ...toUser(person), status: 'online' })) };
      },
    },
    async load() {
      if (!showsViewers && !(onlyListens && context.mentions('social:presence-update'))) return;
      if (showsViewers) context.join(context.canvasId);
      showOnly((await social.listOnline({ room: getRoom() })).map(({ person }) => person));
    },
    clear: () => showOnly([]),
    onEvent(event) {
      if (event.type === 'profile' && present.has(event.person.id)) show(event.person, true);
      if (event.type !== 'presence') return;
      const { person, isOnline, rooms } = event;
      const room = getRoom();
      const isPresent = isOnline && (room === undefined || rooms.includes(room));
      // A widget that never read the list may still show this person.
      if (!isOnline && room === undefined) present.set(person.id, person);
      if (isPresent !== present.has(person.id)) show(person, isPresent);
      context.sendEvent('social:online-status-changed', { userId: person.id, isOnline });
    },
  };
}
