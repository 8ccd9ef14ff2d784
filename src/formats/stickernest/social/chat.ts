import type { SocialMessage, SocialReactions } from '../../../sdk/social.ts';
import { asText, type Context, type Data, type Feature, toPaging, toRoom } from './context.ts';
import { createOutbox, isMarkedUnsent, isStored, markUnsent } from './outbox.ts';
import { type Shape, toMessage } from './shapes.ts';

/** More than any widget shows. */
const MAX_KEPT = 500;

/** StickerNest's live chat, which requests nothing. It shows what the user writes at once, and emits it. */
export function createChat(context: Context): Feature {
  const { social } = context;
  const outbox = createOutbox(context, 'message', () => showHistory(messages));
  const takesHistory = context.mentions('widget:load-history');
  const wantsHistory =
    !context.mentions('social:getMessages') &&
    ['social:chat-message', 'social:chat-message-new', 'widget:load-history'].some(context.mentions);
  /** The server's messages that the widget has, oldest first. */
  let messages: SocialMessage[] = [];
  /** What the user wrote and the server does not have, by its temporary id. It stays in the list. */
  const unsent = new Map<string, Data>();
  /** What the card had saved when it started. It is shown until the server's history comes. */
  let saved: Data[] = [context.getState('messages') ?? []].flat().map(Object);

  const getRoom = (): string => toRoom(context.canvasId);
  const getLocalId = (message: SocialMessage): string => outbox.findTemporaryId(message) ?? message.id;
  const toShape = (message: SocialMessage): Shape => ({
    ...toMessage(message, context.canvasId),
    id: getLocalId(message),
  });
  const send = (name: string, fields: Shape): void =>
    context.sendEvent(`social:chat-${name}`, { canvasId: context.canvasId, ...fields });

  function announce(message: SocialMessage): void {
    send('message-new', toShape(message));
    send('message', toShape(message));
  }

  /** Only what the server lacks is saved, so a restart shows what was not sent, and nothing that was deleted. */
  function save(): void {
    const marked = [...unsent.values()].map((each) => ({ ...each, content: markUnsent(each.content) }));
    if (takesHistory) context.saveList('messages', [...saved, ...marked]);
  }

  function showHistory(next: SocialMessage[]): void {
    const previous = messages;
    messages = next;
    for (const message of next) unsent.delete(getLocalId(message));
    save();
    if (takesHistory) {
      const waiting = [...unsent]
        .filter(([, { canvasId }]) => toRoom(canvasId) === getRoom())
        .map(([id, each]) => (outbox.hasFailed(id) ? { ...each, content: markUnsent(each.content) } : each));
      context.post({
        type: 'widget:load-history',
        payload: { messages: [...next.map(toShape), ...saved, ...waiting] },
      });
      return;
    }
    const isIn = (list: SocialMessage[], { id }: SocialMessage): boolean =>
      list.some((each) => each.id === id);
    for (const old of previous) if (!isIn(next, old)) send('message-deleted', { messageId: getLocalId(old) });
    for (const message of next) if (!isIn(previous, message)) announce(message);
  }

  /** Sends the difference, so that a reaction which the widget made itself is not repeated to it. */
  function showReactions(message: SocialMessage, reactions: SocialReactions): void {
    for (const [action, from, to] of [
      ['remove', message.reactions, reactions],
      ['add', reactions, message.reactions],
    ] as const) {
      for (const [emoji, userIds] of Object.entries(from)) {
        for (const userId of userIds.filter((id) => !to[emoji]?.includes(id)))
          send('reaction', { messageId: getLocalId(message), emoji, userId, action });
      }
    }
    message.reactions = reactions;
  }

  async function react({ messageId, emoji: value, action }: Data): Promise<void> {
    const [emoji, isOn, userId] = [asText(value), action !== 'remove', context.me?.id ?? ''];
    const id = await outbox.toServerId(asText(messageId));
    if (!id) return;
    const message = messages.find((each) => each.id === id);
    const withOwn = (isIn: boolean): SocialReactions => {
      const others = message?.reactions[emoji]?.filter((each) => each !== userId) ?? [];
      return { ...message?.reactions, [emoji]: isIn ? [...others, userId] : others };
    };
    if (message) message.reactions = withOwn(isOn);
    await social.react({ id, emoji, isOn }).catch((error) => {
      context.fail(error, 'Your reaction was not saved.');
      if (message) showReactions(message, withOwn(!isOn));
    });
  }

  return {
    onState: (patch) => 'messages' in patch && save(),
    emits: {
      'social:chat-message'(message) {
        const room = toRoom(message.canvasId ?? context.canvasId);
        const id = asText(message.id) || `unnamed-${unsent.size}-${Date.now()}`;
        unsent.set(id, message);
        save();
        outbox.add(id, async (clientId) => {
          const replyTo = message.replyTo ? await outbox.toServerId(asText(message.replyTo)) : undefined;
          return social.sendMessage({ room, text: asText(message.content), replyTo, clientId });
        });
      },
      'social:chat-reaction': (reaction) => void react(reaction),
    },
    async load() {
      outbox.retry();
      if (!wantsHistory) return;
      context.join(context.canvasId);
      const { limit } = toPaging({ limit: context.config.maxMessages }, 50);
      const { items } = await social.getMessages({ room: getRoom(), limit });
      saved = saved.filter(({ content }) => isMarkedUnsent(content) && !isStored(context, items, content));
      showHistory(items.toReversed());
    },
    clear() {
      if (wantsHistory) showHistory([]);
    },
    onEvent(event) {
      if (event.type === 'message') {
        const { message } = event;
        if (message.room !== getRoom() || messages.some(({ id }) => id === message.id)) return;
        messages = [...messages, message].slice(-MAX_KEPT);
        if (!unsent.has(getLocalId(message))) return announce(message);
        // The user has seen what an earlier run could not send, now that they have written again.
        saved = [];
        if (takesHistory) showHistory(messages);
        else unsent.delete(getLocalId(message));
      }
      if (event.type !== 'reactions' && event.type !== 'deleted') return;
      const message = messages.find(({ id }) => id === event.item.id);
      if (!message) return;
      if (event.type === 'reactions') return showReactions(message, event.reactions);
      messages = messages.filter((each) => each !== message);
      send('message-deleted', { messageId: getLocalId(message) });
    },
  };
}
