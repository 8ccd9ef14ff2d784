import { asText, type Context, type Feature, toPaging, toRoom } from './context.ts';
import { flatAndUnder, toMessage } from './shapes.ts';

interface Channels extends Feature {
  /** Returns the widget's name for a room, if it has used that room as a channel. */
  findChannel(room: string | null): string | undefined;
}

/** The chat of StickerNest's documentation, which requests and sends messages by `channelId`. */
export function createChannels(context: Context): Channels {
  const { social } = context;
  const defaultChannel = asText(context.config.channelId) || toRoom(undefined);
  const channels = new Map<string | null, string>();
  /** The widget does not look for duplicates. */
  const shownIds = new Set<string>();

  function open(channelId: unknown): { channel: string; room: string } {
    const channel = asText(channelId) || defaultChannel;
    const room = toRoom(channel);
    channels.set(room, channel);
    return { channel, room };
  }

  function findChannel(room: string | null): string | undefined {
    return channels.size === 0 && room === toRoom(defaultChannel) ? defaultChannel : channels.get(room);
  }

  return {
    findChannel,
    reads: {
      async getMessages(data) {
        const { channel, room } = open(data.channelId);
        const { items, hasMore } = await social.getMessages({ room, ...toPaging(data, 50) });
        context.join(channel);
        for (const { id } of items) shownIds.add(id);
        return { messages: items.toReversed().map((message) => toMessage(message, channel)), hasMore };
      },
    },
    writes: {
      // The widget shows its own message when the event comes, so this one is not held back.
      async sendMessage({ channelId, content }) {
        const { channel, room } = open(channelId);
        const message = await social.sendMessage({ room, text: asText(content) });
        return { success: true, message: message && toMessage(message, channel) };
      },
    },
    onEvent(event) {
      if (event.type === 'deleted' && shownIds.delete(event.item.id)) context.repeatInit();
      if (event.type !== 'message') return;
      const channel = findChannel(event.message.room);
      if (!channel || shownIds.has(event.message.id)) return;
      shownIds.add(event.message.id);
      context.sendEvent('social:message-new', flatAndUnder('message', toMessage(event.message, channel)));
    },
  };
}
