import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { SocialApi } from './api.ts';

interface Chat {
  room?: string;
  userId?: string;
}

interface Typing {
  set(api: SocialApi, chat: Chat, isTyping: boolean): Promise<void>;
  /** Call it when a message is sent, so that the next keystroke is announced at once. */
  restart(chat: Chat): void;
}

const REPEAT_MS = SOCIAL_LIMITS.typingMs / 2;

/** Tells the server that the user is typing only as often as it takes to keep that shown. */
export function createTyping(): Typing {
  /** When each chat was last told that the user is typing. */
  const sentAt = new Map<string, number>();
  const getKey = ({ room, userId }: Chat): string => (room ? `room ${room}` : `user ${userId}`);

  return {
    async set(api, chat, isTyping) {
      const key = getKey(chat);
      const last = sentAt.get(key);
      const now = Date.now();
      if (isTyping ? last !== undefined && now - last < REPEAT_MS : last === undefined) return;
      if (isTyping) sentAt.set(key, now);
      else sentAt.delete(key);
      await api.request('POST', '/typing', { ...chat, isTyping }).catch((error) => {
        // The user loses nothing if the others do not see this.
        if (Object(error).code !== 'rate_limited') throw error;
      });
    },
    restart(chat) {
      if (sentAt.has(getKey(chat))) sentAt.set(getKey(chat), 0);
    },
  };
}
