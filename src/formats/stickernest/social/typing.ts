import { SOCIAL_LIMITS } from '../../../protocol/social-limits.ts';
import type { SocialPerson } from '../../../sdk/social.ts';
import { type Context, type Data, type Feature, toRoom } from './context.ts';
import { toUser } from './shapes.ts';

/** The widgets show someone as typing until they are told otherwise, so this keeps the time for them. */
export function createTyping(context: Context, findChannel: (room: string) => string | undefined): Feature {
  const timers = new Map<string, ReturnType<typeof setTimeout>>();

  function show(person: SocialPerson, room: string, isTyping: boolean): void {
    const key = `${person.id} ${room}`;
    clearTimeout(timers.get(key));
    if (!timers.delete(key) && !isTyping) return;
    if (isTyping) timers.set(key, setTimeout(show, SOCIAL_LIMITS.typingMs, person, room, false));
    const payload = { ...toUser(person), isTyping };
    const { canvasId } = context;
    const channelId = findChannel(room);
    if (room === toRoom(canvasId)) context.sendEvent('social:chat-typing', { ...payload, canvasId });
    if (channelId) context.sendEvent('social:typing', { ...payload, channelId });
  }

  function setTyping({ channelId, canvasId, isTyping }: Data): void {
    const room = toRoom(channelId ?? canvasId ?? context.config.channelId ?? context.canvasId);
    // If this fails so will the message, and that failure is shown.
    context.social.setTyping({ room, isTyping: isTyping !== false }).catch(() => {});
  }

  return {
    emits: { 'social:chat-typing': setTyping, 'social:typing': setTyping },
    onEvent(event) {
      if (event.type === 'typing' && event.room) show(event.person, event.room, event.isTyping);
      if (event.type === 'message' && event.message.room)
        show(event.message.author, event.message.room, false);
    },
  };
}
