// The messages of a room or of one conversation.
import type { SocialChat, SocialEvent, SocialMessage, SocialPerson } from 'deskshop';
import type { App } from './app.ts';
import { createComposer } from './composer.ts';
import { button, type Child, h, iconButton } from './dom.ts';
import {
  formatName,
  LOADING,
  quote,
  renderAvatar,
  renderEmpty,
  renderName,
  renderPerson,
  renderTime,
} from './parts.ts';
import { renderText } from './text.ts';
import { Timeline } from './timeline.ts';
import './thread.css';

const EMOJIS = ['👍', '❤️', '😂', '😮', '😢', '🎉'];
const MORE_ICON = 'M4.5 10h.5M9.75 10h.5M15 10h.5';
const TYPING_MS = 6000;
/** Messages by one person that are closer together than this share a heading. */
const GROUP_MS = 5 * 60_000;
const MAX_PAGES_TO_REVEAL = 25;
const NEWEST_WITHIN_PX = 24;

export interface Thread {
  messages: Timeline<SocialMessage>;
  load(): Promise<void>;
  onEvent(event: SocialEvent): void;
  render(): Child;
  isAtNewest(): boolean;
  /** Reads back to a message, scrolls to it and shows its actions. Call it after `load`. */
  reveal(id: string): Promise<void>;
}

export function createThread(app: App, chat: SocialChat): Thread {
  const { social } = app;
  const room = 'room' in chat ? chat.room : null;
  const userId = 'userId' in chat ? chat.userId : null;
  const messages = new Timeline((options) => social.getMessages({ ...chat, ...options }));
  const typists = new Map<string, { person: SocialPerson; until: number }>();
  /** The message whose actions are shown. */
  let openId: string | undefined;

  const findScroll = () => app.root.querySelector('.messages');
  // The list is laid out from its end, so `scrollTop` is 0 at the newest message.
  const isAtNewest = () => !messages.hasNewer && Math.abs(findScroll()?.scrollTop ?? 0) < NEWEST_WITHIN_PX;

  const composer = createComposer(app, {
    place: room ? `room:${room}` : `user:${userId}`,
    label: 'Message',
    sendLabel: 'Send',
    async send(reply) {
      const message = await social.sendMessage({ ...chat, ...reply });
      if (message) messages.add(message);
      void app.act(showNewest);
    },
    // The user would not miss a notice of typing, so one that fails is not reported.
    onTyping: (isTyping) => void social.setTyping({ ...chat, isTyping }).catch(() => {}),
  });

  async function showNewest(): Promise<void> {
    if (messages.hasNewer) await messages.load();
    app.draw();
    const scroll = findScroll();
    if (scroll) scroll.scrollTop = 0;
  }

  function react({ id, reactions }: SocialMessage, emoji: string): void {
    openId = undefined;
    const isOn = !reactions[emoji]?.includes(app.me.id);
    void app.act(async () =>
      messages.update(id, { reactions: (await social.react({ id, emoji, isOn })) ?? reactions }),
    );
  }

  function renderActions(message: SocialMessage): Child {
    const { id, author, text } = message;
    function reply(): void {
      openId = undefined;
      composer.replyTo(id, formatName(app.getLatest(author)));
    }
    const remove = () =>
      app.ask(`Delete ${quote(text)} for everyone?`, 'Delete', async () => {
        await social.remove({ id });
        messages.remove(id);
      });
    return h(
      'div.actions',
      {},
      EMOJIS.map((emoji) =>
        button(emoji, () => react(message, emoji), 'icon', { 'aria-label': `React with ${emoji}` }),
      ),
      button('Reply', reply, 'link'),
      author.id === app.me.id && button('Delete', remove, 'link'),
    );
  }

  function renderMessage(message: SocialMessage, index: number): Child {
    const { id, author, replyTo, createdAt } = message;
    const previous = messages.items[index + 1];
    const isOwn = author.id === app.me.id;
    const isFirst = previous?.author.id !== author.id || createdAt - previous.createdAt > GROUP_MS;
    const isNamed = isFirst && !isOwn && room !== null;
    const original = messages.find(replyTo?.id);
    const reactions = Object.entries(message.reactions).map(([emoji, userIds]) =>
      button(`${emoji} ${userIds.length.toLocaleString()}`, () => react(message, emoji), 'reaction', {
        key: emoji,
        'aria-pressed': userIds.includes(app.me.id),
      }),
    );
    function toggleActions(): void {
      openId = openId === id ? undefined : id;
      app.draw();
      findScroll()?.querySelector('.actions')?.scrollIntoView({ block: 'nearest' });
    }
    return h(
      'li.message',
      { key: id, 'data-own': isOwn },
      isFirst &&
        h(
          'div.line',
          {},
          isNamed && [renderAvatar(app, author), renderPerson(app, author)],
          renderTime(createdAt),
        ),
      h(
        'div.said',
        {},
        h(
          'div.bubble',
          {},
          replyTo &&
            h(
              'small.quote',
              {},
              renderName(app, replyTo.author),
              original && [' ', h('bdi', {}, original.text)],
            ),
          renderText(message.text),
        ),
        iconButton('Message options', MORE_ICON, toggleActions, { 'aria-expanded': openId === id }),
      ),
      reactions.length > 0 && h('div.reactions', {}, reactions),
      openId === id && renderActions(message),
    );
  }

  function renderTyping(): Child {
    for (const [id, { until }] of typists) if (until <= Date.now()) typists.delete(id);
    const [first] = typists.values();
    if (!first) return null;
    app.drawAt(Math.min(...[...typists.values()].map(({ until }) => until)));
    return typists.size > 1 ? 'Several people are typing…' : [renderName(app, first.person), ' is typing…'];
  }

  function render(): Child {
    const wasAtNewest = isAtNewest();
    const onscroll = () => void (isAtNewest() !== wasAtNewest && app.draw());
    return [
      h(
        'div.scroll.messages',
        { key: room ?? userId ?? '', role: 'log', 'aria-label': 'Messages', tabindex: '0', onscroll },
        h('ol', {}, messages.items.map(renderMessage).reverse()),
        messages.hasOlder &&
          button('Earlier messages', () => app.act(() => messages.loadOlder()), 'pill.more'),
        messages.items.length === 0 &&
          (messages.isLoaded ? renderEmpty('No messages yet', 'Say hello.') : LOADING),
      ),
      h(
        'div.typing',
        {},
        h('small', { dir: 'ltr' }, renderTyping()),
        !wasAtNewest && button('Latest messages', () => app.act(showNewest), 'pill.primary'),
      ),
      composer.render(),
    ];
  }

  function onEvent(event: SocialEvent): void {
    messages.onEvent(event);
    if (event.type === 'typing' && event.room === room && (room || event.person.id === userId)) {
      const { person, isTyping } = event;
      typists.set(person.id, { person, until: isTyping ? Date.now() + TYPING_MS : 0 });
    }
    if (event.type !== 'message') return;
    const { message } = event;
    if (message.room !== room || !(room || [message.author.id, message.recipientId].includes(userId))) return;
    typists.delete(message.author.id);
    messages.add(message, !isAtNewest());
    composer.clearIfAmong([message]);
  }

  async function load(): Promise<void> {
    await messages.load();
    composer.clearIfAmong(messages.items);
  }

  async function reveal(id: string): Promise<void> {
    for (let page = 0; page < MAX_PAGES_TO_REVEAL && messages.hasOlder && !messages.find(id); page++)
      await messages.loadOlder();
    if (!messages.find(id)) {
      await showNewest();
      throw new Error('That message is too far back. Use “Earlier messages” to reach it.');
    }
    openId = id;
    app.draw();
    findScroll()?.querySelector('.actions')?.closest('li')?.scrollIntoView({ block: 'nearest' });
  }

  return { messages, load, onEvent, render, isAtNewest, reveal };
}
