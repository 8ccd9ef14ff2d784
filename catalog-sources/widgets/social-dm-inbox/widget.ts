import type { SocialConversation, SocialMessage, SocialPerson } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { type Child, h, iconButton } from '../../lib/social/dom.ts';
import { listDrafts } from '../../lib/social/drafts.ts';
import { isNotFound } from '../../lib/social/failures.ts';
import {
  BACK_ICON,
  formatName,
  PLUS_ICON,
  renderAvatar,
  renderBadge,
  renderEmpty,
  renderName,
  renderPerson,
  renderScroll,
  renderTime,
} from '../../lib/social/parts.ts';
import { createPeople, type People } from '../../lib/social/people.ts';
import '../../lib/social/social.css';
import './widget.css';
import { createThread, type Thread } from '../../lib/social/thread.ts';

function createInbox(app: App): View {
  const { social, root, ctx } = app;
  let conversations: SocialConversation[] = [];
  let open: { userId: string; person?: SocialPerson; thread: Thread; readPosition: number } | undefined;
  let people: People | undefined;
  let needsMessages = true;

  function showPerson(userId: string, person?: SocialPerson): void {
    if (userId === app.me.id || userId === open?.userId) return;
    people = undefined;
    open = { userId, person, thread: createThread(app, { userId }), readPosition: 0 };
  }

  function choose(person: SocialPerson): void {
    showPerson(person.id, person);
    app.reload();
  }

  function showList(): void {
    [open, people] = [undefined, undefined];
  }

  async function loadOpen(): Promise<void> {
    const current = open;
    if (!current || (current.thread.messages.isLoaded && !needsMessages)) return;
    needsMessages = false;
    try {
      [current.person] = await Promise.all([
        social.getProfile({ userId: current.userId }),
        current.thread.load(),
      ]);
    } catch (error) {
      needsMessages = true;
      // The other person has left the server, or one of the two has blocked the other.
      if (!isNotFound(error)) throw error;
      if (open === current) showList();
    }
  }

  /** A card may be on the screen all day, so it counts as read only while it has the focus or the pointer. */
  const isReading = (userId: string): boolean =>
    open?.userId === userId &&
    app.isVisible() &&
    open.thread.isAtNewest() &&
    ((document.hasFocus() && root.contains(document.activeElement)) || root.matches(':hover'));

  function markRead(): void {
    const current = open;
    const position = current?.thread.messages.items[0]?.position ?? 0;
    if (!current || position <= current.readPosition || !isReading(current.userId)) return;
    const { userId } = current;
    const newest = current.thread.messages.items[0];
    const listed = conversations.find(({ person }) => person.id === userId);
    if (!listed?.unreadCount && (newest?.author.id !== userId || listed?.lastMessage.id === newest.id))
      return;
    current.readPosition = position;
    social.markConversationRead({ userId, position }).catch(() => {
      current.readPosition = 0;
    });
  }

  /** The desktop shows equal notifications from several cards or devices once. */
  async function notify({ author, text }: SocialMessage): Promise<void> {
    const isUnread = async () =>
      (await social.listConversations()).some(
        ({ person, unreadCount }) => person.id === author.id && unreadCount,
      );
    // A card that is being read marks the message during the first request, so the second one sees that.
    if ((await isUnread()) && (await isUnread()))
      await ctx.notify?.({ title: formatName(author), body: text });
  }

  function renderConversation({ person, lastMessage, unreadCount }: SocialConversation): Child {
    const prefix = lastMessage.author.id === app.me.id ? 'You: ' : '';
    return h(
      'li',
      { key: person.id },
      h(
        'button.row',
        { type: 'button', 'data-unread': unreadCount > 0, onclick: () => choose(person) },
        renderAvatar(app, person),
        h(
          'span.body',
          {},
          h('span.line', {}, renderName(app, person), renderTime(lastMessage.createdAt)),
          h(
            'span.line',
            {},
            h('small', {}, prefix, h('bdi', {}, lastMessage.text)),
            renderBadge(unreadCount),
          ),
        ),
      ),
    );
  }

  function render(): Child {
    const back = iconButton('Back', BACK_ICON, showList);
    const unread = renderBadge(conversations.reduce((sum, { unreadCount }) => sum + unreadCount, 0));
    if (people)
      return [
        h('header', { key: 'new' }, back, h('h2', {}, 'New message')),
        people.render({ onChoose: choose }),
      ];
    if (open) {
      const { person, thread } = open;
      const title = person && [renderAvatar(app, person), h('h2', {}, renderPerson(app, person))];
      // Beside the name, the count of all conversations would look like this one's.
      return [h('header', { key: 'open' }, back, unread, title), thread.render()];
    }
    function startNew(): void {
      people = createPeople(app, 'all');
      app.reload();
    }
    return [
      h(
        'header',
        {},
        h('h2', {}, 'Messages'),
        unread,
        h('span.gap'),
        iconButton('New message', PLUS_ICON, startNew),
      ),
      renderScroll(
        'Conversations',
        h('ul', {}, conversations.map(renderConversation)),
        conversations.length === 0 && renderEmpty('No messages yet', 'Press + to write to someone.'),
      ),
    ];
  }

  // A message that was being written is where the user left off.
  const [draft] = listDrafts(app);
  if (draft) showPerson(draft.place.replace('user:', ''));

  return {
    render,
    showPerson,
    afterDraw: markRead,
    onEnter: markRead,
    async load() {
      [conversations] = await Promise.all([social.listConversations(), loadOpen(), people?.load()]);
    },
    onEvent(event) {
      open?.thread.onEvent(event);
      needsMessages ||= event.type === 'reset';
      const message = event.type === 'message' && event.message.room === null ? event.message : undefined;
      if (message && message.author.id !== app.me.id && !isReading(message.author.id)) {
        // The unread count shows the message even if the notification is refused.
        notify(message).catch(() => {});
      }
      if (
        message ||
        event.type === 'conversation-read' ||
        (event.type === 'deleted' && event.item.isDirect)
      ) {
        app.reload();
      }
    },
  };
}

defineWidget('social-dm-inbox', 'Direct Messages', createInbox, true);
