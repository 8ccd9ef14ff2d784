import type { SocialNotification } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { button, type Child, h, iconButton } from '../../lib/social/dom.ts';
import {
  BACK_ICON,
  formatName,
  renderAvatar,
  renderBadge,
  renderEmpty,
  renderPerson,
  renderScroll,
  renderTime,
} from '../../lib/social/parts.ts';
import { Timeline } from '../../lib/social/timeline.ts';
import '../../lib/social/social.css';
import './widget.css';
import { canShow, createSubject, type ItemReference, type Subject } from './subject.ts';

function describe({ type, item }: SocialNotification): string {
  const kind = item?.kind ?? 'post';
  const where = item?.room ? ` in #${item.room}` : '';
  return {
    follow: 'Followed you',
    reaction: `Reacted to your ${kind}${where}`,
    comment: 'Commented on your post',
    reply: `Replied to your ${kind}${where}`,
    mention: `Mentioned you${where || ` in a ${kind}`}`,
    share: 'Shared a card with you',
  }[type];
}

function createNotifications(app: App): View {
  const { social } = app;
  let unreadCount = 0;
  /** Those who follow the user, and whom the user does not follow. */
  let unfollowedIds = new Set<string>();
  let subject: Subject | undefined;
  const notifications = new Timeline(async (options) => {
    const page = await social.getNotifications(options);
    unreadCount = page.unreadCount;
    return page;
  });

  async function loadFollowers(): Promise<void> {
    const ids = new Set<string>();
    for (let offset = 0, hasMore = true; hasMore; offset += 100) {
      const page = await social.listPeople({ relation: 'followers', limit: 100, offset });
      for (const { id, isFollowing } of page.items) if (!isFollowing) ids.add(id);
      hasMore = page.hasMore;
    }
    unfollowedIds = ids;
  }

  /** Without an `id`, all of them were read. */
  function showAsRead(id?: string | null): void {
    for (const item of notifications.items) {
      if (!item.readAt && (!id || item.id === id)) notifications.update(item.id, { readAt: Date.now() });
    }
    // The count includes notifications that are not loaded, so only the server knows it.
    social.getNotifications({ limit: 1 }).then((page) => {
      unreadCount = page.unreadCount;
      app.draw();
    }, app.reload);
  }

  async function markRead(id?: string): Promise<void> {
    await social.markNotificationsRead(id ? { id } : {});
    showAsRead(id);
  }

  async function open({ id, readAt }: SocialNotification, item: ItemReference): Promise<void> {
    const opened = createSubject(app, item);
    subject = opened;
    await opened.load().catch((error) => {
      subject = undefined;
      throw error;
    });
    app.draw();
    await Promise.all([opened.reveal?.(), !readAt && markRead(id)]);
  }

  async function openShare({ id, actor, text, readAt }: SocialNotification): Promise<void> {
    await social.showShare({ userId: actor.id, label: text });
    if (!readAt) await markRead(id);
  }

  function renderNotification(notification: SocialNotification): Child {
    const { id, type, actor, item, text, createdAt, readAt } = notification;
    const followBack = () =>
      app.act(async () => {
        await social.setFollowing({ userId: actor.id, isFollowing: true });
        unfollowedIds.delete(actor.id);
        await markRead(id);
      });
    const summary = [
      h('span.what', {}, h('bdi', {}, describe(notification))),
      text && h('small', {}, h('bdi', {}, text)),
    ];
    const show =
      type === 'share'
        ? () => openShare(notification)
        : item && canShow(item) && (() => open(notification, item));
    const mark = { type: 'button', 'aria-label': 'Mark as read', title: 'Mark as read' };
    return h(
      'li.row.notification',
      { key: id, 'data-unread': !readAt },
      renderAvatar(app, actor),
      h(
        'div.body',
        {},
        h('div.line', {}, renderPerson(app, actor), renderTime(createdAt)),
        show
          ? h('button.summary', { type: 'button', onclick: () => app.act(show) }, summary)
          : h('div.summary', {}, summary),
        type === 'follow' &&
          unfollowedIds.has(actor.id) &&
          button('Follow back', followBack, 'pill.primary', {
            'aria-label': `Follow back ${formatName(actor)}`,
          }),
      ),
      !readAt && h('button.icon.dot', { ...mark, onclick: () => app.act(() => markRead(id)) }),
    );
  }

  function renderSubject({ title, render }: Subject): Child {
    const back = iconButton('Back', BACK_ICON, () => {
      subject = undefined;
    });
    return [h('header', { key: 'subject' }, back, h('h2', {}, h('bdi', {}, title))), render()];
  }

  function renderList(): Child {
    return [
      h(
        'header',
        {},
        h('h2', {}, 'Notifications'),
        renderBadge(unreadCount),
        h('span.gap'),
        unreadCount > 0 && button('Mark all read', () => app.act(markRead), 'link'),
      ),
      renderScroll(
        'Notifications',
        notifications.hasNewer && button('Latest notifications', app.reload, 'pill.more'),
        h('ol', {}, notifications.items.map(renderNotification)),
        notifications.hasOlder &&
          button('Earlier notifications', () => app.act(() => notifications.loadOlder()), 'pill.more'),
        notifications.items.length === 0 &&
          renderEmpty('Nothing new', 'Follows, likes, comments and mentions show up here.'),
      ),
    ];
  }

  return {
    load: () => Promise.all([notifications.load(), loadFollowers(), subject?.load()]),
    render: () => (subject ? renderSubject(subject) : renderList()),
    onEvent(event) {
      subject?.onEvent(event);
      if (event.type === 'notifications-read') showAsRead(event.id);
      // Deleting an item also deletes the notifications about it.
      if (['notification', 'follow', 'deleted'].includes(event.type)) app.reload();
    },
  };
}

defineWidget('social-notifications', 'Notifications', createNotifications);
