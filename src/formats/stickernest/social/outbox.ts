import { randomId } from '../../../common/random-id.ts';
import type { SocialItem } from '../../../sdk/social.ts';
import { asText, type Context } from './context.ts';

const RETRY_MS = 30_000;
/** The widgets cannot show that something failed, so its text starts with this. */
const UNSENT_MARK = '⚠️ Not sent: ';

export const isMarkedUnsent = (content: unknown): boolean => asText(content).startsWith(UNSENT_MARK);
export const markUnsent = (content: unknown): string => UNSENT_MARK + asText(content);

/** Returns whether the server has a text of the user's. After a restart nothing else tells that it was sent. */
export function isStored(context: Context, items: SocialItem[], content: unknown): boolean {
  const wanted = asText(content).replace(UNSENT_MARK, '');
  return items.some(({ author, text }) => author.id === context.me?.id && text === wanted);
}

interface Entry {
  clientId: string;
  send(clientId: string): Promise<SocialItem | null>;
  /** Resolves to the server's id, or to `undefined` if this attempt fails. */
  sending?: Promise<string | undefined>;
  hasFailed?: boolean;
  /** It has failed because the server could not be reached. */
  isWaiting?: boolean;
}

/** What a widget has written and already shows, under a temporary id of its own. */
interface Outbox {
  add(temporaryId: string, send: Entry['send']): void;
  /** Waits for the server's id of something that may still be on its way. Any other id is returned as it is. */
  toServerId(id: string): Promise<string | undefined>;
  /** Returns the temporary id of an item that was sent from here. */
  findTemporaryId(item: SocialItem): string | undefined;
  /** True if the last attempt failed, or was made before the widget restarted. */
  hasFailed(temporaryId: string): boolean;
  /** Sends again what failed because the server could not be reached. */
  retry(): void;
}

/** `noun` names the items for the user. */
export function createOutbox(context: Context, noun: string, onFailure: () => void): Outbox {
  const entries = new Map<string, Entry>();
  let senderId: string | undefined;

  function send(entry: Entry): void {
    entry.hasFailed = entry.isWaiting = false;
    entry.sending = entry.send(entry.clientId).then(
      (item) => item?.id,
      (error) => {
        entry.hasFailed = true;
        entry.isWaiting = error.code === 'server_unreachable';
        const outcome = entry.isWaiting ? 'will be sent later, if this page stays open' : 'was not sent';
        context.fail(error, `Your ${noun} ${outcome}.`);
        context.run(onFailure);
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
    hasFailed: (id) => entries.get(id)?.hasFailed ?? true,
    retry,
  };
}
