import { randomId } from '../../../common/random-id.ts';
import type { SocialItem } from '../../../sdk/social.ts';
import type { Context } from './context.ts';

const RETRY_MS = 30_000;

interface Entry {
  clientId: string;
  send(clientId: string): Promise<SocialItem>;
  /** Resolves to the server's id, or to `undefined` if this attempt fails. */
  sending?: Promise<string | undefined>;
  isWaiting?: boolean;
}

/** What a widget has written and already shows, under a temporary id of its own. */
export interface Outbox {
  add(temporaryId: string, send: Entry['send']): void;
  /** Waits for the server's id of something that may still be on its way. Any other id is returned as it is. */
  toServerId(id: string): Promise<string | undefined>;
  /** Returns the temporary id of an item that was sent from here. */
  findTemporaryId(item: SocialItem): string | undefined;
  /** Sends again what failed because the server could not be reached. */
  retry(): void;
}

/** `noun` names the items for the user. */
export function createOutbox(context: Context, noun: string): Outbox {
  const entries = new Map<string, Entry>();
  let senderId: string | undefined;

  function send(entry: Entry): void {
    entry.isWaiting = false;
    entry.sending = entry.send(entry.clientId).then(
      (item) => item?.id,
      (error) => {
        entry.isWaiting = error.code === 'server_unreachable';
        context.fail(error, `Your ${noun} ${entry.isWaiting ? 'will be sent later' : 'was not sent'}.`);
        // A read that fails brings a `reset` once the server is back. One that works shows that it is.
        if (entry.isWaiting)
          context.social.getMe().then(
            () => setTimeout(retry, RETRY_MS),
            () => {},
          );
        return undefined;
      },
    );
  }

  function retry(): void {
    if (senderId && senderId !== context.me?.id) return;
    for (const entry of entries.values()) if (entry.isWaiting) send(entry);
  }

  return {
    add(temporaryId, sendItem) {
      // A widget's own ids need not be unique among all that the user has ever sent.
      const entry = { clientId: randomId(), send: sendItem };
      if (context.me && senderId && senderId !== context.me.id) entries.clear();
      senderId = context.me?.id ?? senderId;
      entries.set(temporaryId, entry);
      send(entry);
    },
    toServerId: async (id) => (entries.has(id) ? entries.get(id)?.sending : id),
    findTemporaryId: ({ clientId }) => [...entries].find(([, entry]) => entry.clientId === clientId)?.[0],
    retry,
  };
}
