import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { Timeline } from '../../catalog-sources/lib/social/timeline.ts';
import { createData, startPlain } from './host.ts';
import { befriend, createError, eventually, NAMES, startFamily } from './social-host.ts';

const getPath = (name, file = '') => `catalog-sources/widgets/social-${name}/${file}`;
const OFFLINE = createError('server_unreachable');

describe('every social widget', () => {
  it('says that it needs a server on the plain ctx', () => {
    for (const name of NAMES) expect(startPlain(`social-${name}`).getText('.notice')).toContain('has none');
  });

  it('stores nothing at mount, handles the inputs that it declares, and cleans up', async () => {
    const { ana } = await startFamily();
    for (const name of NAMES) {
      const data = createData();
      const widget = await ana.open(name, data);
      const { inputs = [] } = JSON.parse(readFileSync(getPath(name, 'manifest.json'), 'utf8'));
      expect([name, widget.find('.notice'), widget.listeners.has('input:person')]).toEqual([
        name,
        null,
        inputs.length > 0,
      ]);
      widget.stop();
      expect([
        widget.container.innerHTML,
        widget.listeners.size,
        ana.listeners.size,
        data.values.size,
      ]).toEqual(['', 0, 0, 0]);
    }
  });

  it('shows nothing but the reason while social features are off, and recovers', async () => {
    const { server, ana } = await startFamily();
    const widgets = await Promise.all(NAMES.map((name) => ana.open(name)));
    const setEnabled = (isEnabled) =>
      server.request('PUT', '/social/status', { token: server.ownerToken, body: { isEnabled } });
    await setEnabled(false);
    const { message } = await ana.social.getMe().catch((error) => error);
    for (const widget of widgets) await widget.expectTexts('[role=status], header', [message]);
    await setEnabled(true);
    for (const widget of widgets) await widget.expectTexts('.notice', []);
  });

  it('keeps what it shows while offline, but not once a permission is refused', async () => {
    const { ana } = await startFamily();
    await ana.social.post({ text: 'Hello', audience: 'public' });
    const feed = await ana.open('feed-public');
    ana.social.getMe.mockRejectedValueOnce(OFFLINE);
    ana.emit({ type: 'reset' });
    await feed.expectTexts('.text, .stale', ['Hello', expect.stringContaining('cannot be reached')]);
    feed.fire('refresh');
    await feed.expectTexts('.text, .stale', ['Hello']);
    ana.social.getMe.mockRejectedValueOnce(createError('permission_denied'));
    ana.emit({ type: 'reset' });
    await feed.expectTexts('.text, [role=status]', [expect.stringContaining('lacks a permission')]);
    await feed.choose('Try again');
    await feed.expectTexts('.text', ['Hello']);
  });

  it('shows names and texts as text, with the account’s name beside a borrowed one', async () => {
    const { ana, ben } = await startFamily();
    const markup = '<img src=x>';
    await ben.social.updateProfile({ displayName: markup });
    await befriend(ana, ben);
    await ben.social.post({ text: markup, audience: 'public' });
    await ben.social.sendMessage({ room: 'global', text: markup });
    await ben.social.sendMessage({ userId: ana.id, text: markup });
    const widgets = await Promise.all(NAMES.map((name) => ana.open(name)));
    widgets[NAMES.indexOf('profile-card')].fire('input:person', ben.id);
    for (const widget of widgets)
      await eventually(() => widget.getTexts('.name')).toContain(`${markup} @ben`);
    expect(document.querySelector('img')).toBeNull();
    await ben.social.updateProfile({ displayName: 'Ana' });
    for (const widget of widgets) await eventually(() => widget.getTexts('.name')).toContain('Ana @ben');
  });

  it('links web addresses, and nothing else', async () => {
    const { ana } = await startFamily();
    const text = 'See https://example.org/a_(b), (www.example.org) and javascript:alert(1).';
    await ana.social.sendMessage({ room: 'global', text });
    const chat = await ana.open('chat');
    expect(chat.getText('.text')).toBe(text);
    expect(chat.findAll('a').map((link) => link.getAttribute('href'))).toEqual([
      'https://example.org/a_(b)',
      'https://www.example.org',
    ]);
  });

  it('opens what it saved in format 1, and rewrites none of it', async () => {
    const { ana, ben } = await startFamily();
    const post = await ben.social.post({ text: 'Hello', audience: 'public' });
    const text = readFileSync('test/store/samples/widgets-social-1.json', 'utf8');
    const samples = JSON.parse(
      text.replaceAll('USER', ana.id).replaceAll('OTHER', ben.id).replace('POST', post.id),
    );
    const expected = {
      'feed-public': ['Picnic on Saturday?', 'Count me in'],
      'feed-friends': ['Only for you'],
      chat: ['Pizza'],
      'dm-inbox': ['Call me'],
      'profile-card': ['Annie', 'Baker', '🦊'],
      'who-online': ['kitchen'],
    };
    for (const [name, values] of Object.entries(expected)) {
      const entries = Object.entries(samples[`social-${name}`]).map(([key, value]) => [
        key,
        JSON.stringify(value),
      ]);
      const data = { ...createData(), values: new Map(entries) };
      const widget = await ana.open(name, data);
      if (name === 'feed-public') await widget.choose('Comments');
      expect(widget.findAll('input, textarea, select').map(({ value }) => value)).toEqual(values);
      widget.stop();
      expect([...data.values]).toEqual(entries);
    }
  });
});

describe('a draft', () => {
  it('opens under a key that has a random id, unless a newer widget saved it', async () => {
    const { ana } = await startFamily();
    const sample = JSON.parse(readFileSync('test/store/samples/widgets-social-1-draft.json', 'utf8'));
    const data = createData();
    data.values.set(`draft:${ana.id}:room:global|1`, '{"version":2,"text":"Newer"}');
    for (const [key, value] of Object.entries(sample))
      data.values.set(key.replace('USER', ana.id), JSON.stringify(value));
    const chat = await ana.open('chat', data);
    expect(chat.find('Message').value).toBe('Pizza');
    chat.type('Message', '');
    expect([...data.values.values()]).toEqual(['{"version":2,"text":"Newer"}']);
  });

  it('survives a failed send and a restart, and is sent again with the same clientId', async () => {
    const { ana } = await startFamily();
    const data = createData();
    const chat = await ana.open('chat', data);
    ana.social.sendMessage.mockRejectedValueOnce(OFFLINE);
    chat.type('Message', 'Hello');
    chat.press('Message', 'Enter');
    await chat.expectTexts('[role=alert]', [
      expect.stringContaining('Not sent. The server cannot be reached'),
    ]);
    chat.stop();
    const restarted = await ana.open('chat', data);
    restarted.press('Message', 'Enter');
    await restarted.expectTexts('.text', ['Hello']);
    const [[first], [second]] = ana.social.sendMessage.mock.calls;
    expect(second).toEqual(first);
    await eventually(() => data.values.size).toBe(0);
  });

  it('is continued on another device, and no key is ever written by two', async () => {
    const { ana } = await startFamily();
    const data = createData();
    const [desk, phone] = [await ana.open('chat', data), await ana.open('chat', data)];
    desk.type('Message', 'From the desk');
    phone.type('Message', 'From the phone');
    expect(data.values.size).toBe(2);
    phone.press('Message', 'Enter');
    await desk.expectTexts('.text', ['From the phone']);
    await eventually(() => data.values.size).toBe(1);
    expect([desk, phone].map((chat) => chat.find('Message').value)).toEqual(['From the desk', '']);

    const [deskKey] = data.values.keys();
    const tablet = await ana.open('chat', data);
    tablet.type('Message', `${tablet.find('Message').value}, later`);
    await eventually(() => desk.find('Message').value).toBe('');
    expect([data.values.has(deskKey), tablet.find('Message').value]).toEqual([false, 'From the desk, later']);
  });

  it('is cleared once it turns out that only the reply was lost', async () => {
    const { ana } = await startFamily();
    const feed = await ana.open('feed-public');
    ana.social.post.mockRejectedValueOnce(OFFLINE);
    feed.type('textarea', 'Hello');
    feed.press('textarea', 'Enter');
    await eventually(() => feed.find('[role=alert]')).not.toBeNull();
    await ana.methods.post(ana.social.post.mock.calls[0][0]);
    await feed.expectTexts('.text, [role=alert]', ['Hello']);
    expect(feed.find('textarea').value).toBe('');
  });

  it('takes what is typed during a send as the next message, even when the storage is full', async () => {
    const { ana } = await startFamily();
    const chat = await ana.open('chat', { ...createData(), full: true });
    for (const text of ['One', 'OneTwo']) {
      chat.type('Message', text);
      chat.press('Message', 'Enter');
    }
    await chat.expectTexts('.text', ['One', 'Two']);
  });

  it('is not sent by an input method’s Enter or Shift+Enter, or when it is too long', async () => {
    const { ana } = await startFamily();
    const chat = await ana.open('chat');
    chat.type('Message', 'こんにちは');
    for (const init of [{ isComposing: true }, { keyCode: 229 }, { shiftKey: true }])
      chat.press('Message', 'Enter', init);
    chat.type('Message', 'x'.repeat(2003));
    chat.press('Message', 'Enter');
    expect(chat.getText('[role=alert]')).toContain('Too long by 3');
    expect(ana.social.sendMessage).not.toHaveBeenCalled();
  });

  it('keeps its field, focus and selection through live updates', async () => {
    const { ana, ben } = await startFamily();
    const feed = await ana.open('feed-public');
    const field = feed.find('textarea');
    field.focus();
    feed.type('textarea', 'Half a thought');
    field.setSelectionRange(2, 6);
    await ben.social.post({ text: 'News', audience: 'public' });
    await feed.expectTexts('.text', ['News']);
    expect(document.activeElement).toBe(field);
    expect([field.value, field.selectionStart, field.selectionEnd]).toEqual(['Half a thought', 2, 6]);
  });
});

describe('the feeds', () => {
  it('show a post once, and only to its audience', async () => {
    const { ana, ben, cy } = await startFamily();
    await befriend(ana, ben);
    const feeds = [
      await ana.open('feed-friends'),
      await ben.open('feed-friends'),
      await cy.open('feed-public'),
    ];
    await feeds[0].send('textarea', 'For friends');
    await (await ana.open('feed-public')).send('textarea', 'For all');
    for (const feed of feeds.slice(0, 2)) await feed.expectTexts('.text', ['For all', 'For friends']);
    await feeds[2].expectTexts('.text', ['For all']);
    await ben.social.setFollowing({ userId: ana.id, isFollowing: false });
    await feeds[1].expectTexts('.text', []);
  });

  it('like, comment, follow and delete, after asking', async () => {
    const { ana, ben } = await startFamily();
    const [own, other] = [await ana.open('feed-public'), await ben.open('feed-public')];
    await own.send('textarea', 'Picnic?');
    for (const label of ['Like', 'Follow ana', 'Comments']) await other.choose(label);
    await other.send('Write a comment', 'Yes');
    for (const feed of [own, other]) await feed.expectTexts('.footer :is(.counter, .link)', ['1', '1']);
    expect(other.find('Delete post')).toBeNull();
    for (const label of ['Comments, 1', 'Delete comment', 'Delete']) await own.choose(label);
    await other.expectTexts('.comment, .counter', ['1', '']);
    for (const label of ['Delete post', 'Cancel']) await own.choose(label);
    expect(ana.social.remove).toHaveBeenCalledTimes(1);
    for (const label of ['Delete post', 'Delete']) await own.choose(label);
    await other.expectTexts('.post', []);
  });

  it('page, and open a recommended widget in the Shop', async () => {
    const { server, ana, ben } = await startFamily();
    await ben.social.post({ audience: 'public', widget: { slug: 'todo', label: 'To-do' } });
    for (let count = 0; count < 20; count++) {
      server.clock.advance(1000);
      await ana.social.post({ text: `Post ${count}`, audience: 'public' });
    }
    const feed = await ana.open('feed-public');
    expect(feed.findAll('.post')).toHaveLength(20);
    for (const label of ['Earlier posts', 'Show in Shop']) await feed.choose(label);
    expect(ana.social.showInShop).toHaveBeenCalledWith({ slug: 'todo' });
    expect([feed.findAll('.post').length, feed.find('.more')]).toEqual([21, null]);
  });
});

describe('Chat', () => {
  it('replies, reacts, deletes, and shows who is here and typing', async () => {
    const { ana, ben } = await startFamily();
    const [own, other] = [await ana.open('chat'), await ben.open('chat')];
    await own.expectTexts('.here small', ['2 here']);
    own.type('Message', 'Din');
    await other.expectTexts('.typing', ['ana is typing…']);
    await own.send('Message', 'Dinner?');
    for (const label of ['Message options', 'React with 👍', 'Message options', 'Reply'])
      await other.choose(label);
    await other.send('Message', 'Yes');
    await own.expectTexts('.text, .reaction, .quote', ['Dinner?', '👍 1', 'ana Dinner?', 'Yes']);
    for (const label of ['Message options', 'Delete']) await own.choose(label);
    own.click('.prompt .danger');
    await other.expectTexts('.text, .typing', ['Yes', '']);
    other.set('visible', false);
    await own.expectTexts('.here small', ['1 here']);
  });

  it('starts a room, which has its own messages and draft', async () => {
    const { ana, ben } = await startFamily();
    await ben.social.sendMessage({ room: 'kitchen', text: 'In the kitchen' });
    const chat = await ana.open('chat');
    chat.type('Message', 'For later');
    await chat.choose('# global');
    await eventually(() => chat.findAll('input')).toHaveLength(1);
    chat.type('New room', '<b>');
    await chat.choose('Start the room');
    expect(chat.getText('[role=alert]')).toContain('Start with a letter');
    chat.type('New room', '#Kitchen');
    await chat.choose('Start the room');
    await ben.social.sendMessage({ room: 'global', text: 'Elsewhere' });
    await ben.social.sendMessage({ room: 'kitchen', text: 'Still here' });
    await chat.expectTexts('.text', ['In the kitchen', 'Still here']);
    expect(chat.find('Message').value).toBe('');
    await chat.choose('# kitchen');
    await chat.expectTexts('.name', expect.arrayContaining(['kitchen', 'global']));
    chat
      .findAll('.row')
      .find((row) => row.textContent.includes('global'))
      .click();
    expect(chat.find('Message').value).toBe('For later');
  });

  it('ends a notice of typing by itself, with no timer while it is hidden', async () => {
    const { ana, ben } = await startFamily();
    const [chat, person] = [await ana.open('chat'), await ben.social.getMe()];
    ana.social.setRoom.mockResolvedValue();
    vi.useFakeTimers();
    ana.emit({ type: 'typing', person, room: 'global', isTyping: true });
    chat.set('visible', false);
    expect(vi.getTimerCount()).toBe(0);
    chat.set('visible', true);
    expect(chat.getText('.typing')).toBe('ben is typing…');
    vi.advanceTimersByTime(6000);
    expect(chat.getText('.typing')).toBe('');
  });
});

describe('Direct Messages', () => {
  it('notifies of a message, and marks it as read only once it is looked at', async () => {
    const { ana, ben, cy } = await startFamily();
    const [own, other, third] = [
      await ana.open('dm-inbox'),
      await ben.open('dm-inbox'),
      await cy.open('dm-inbox'),
    ];
    await own.choose('New message');
    own.type('Find people', '@be');
    await own.expectTexts('.name', ['ben']);
    own.click('.row');
    await own.send('Message', 'Psst');
    await other.expectTexts('.row .badge', ['1']);
    await eventually(() => other.ctx.notify.mock.calls).toEqual([[{ title: 'ana', body: 'Psst' }]]);

    other.fire('input:person', ana.id);
    await other.expectTexts('.text', ['Psst']);
    other.set('visible', false);
    other.find('Message').focus();
    expect(ben.social.markConversationRead).not.toHaveBeenCalled();
    other.set('visible', true);
    await other.expectTexts('.badge', []);
    await own.send('Message', 'Again');
    await eventually(() => ben.social.markConversationRead.mock.calls.length).toBe(2);
    expect([other.ctx.notify.mock.calls.length, own.ctx.notify.mock.calls.length]).toEqual([1, 0]);
    expect(third.findAll('li')).toEqual([]);
  });

  it('does not notify of a message that another card is showing', async () => {
    const { ana, ben } = await startFamily();
    const [idle, read] = [await ana.open('dm-inbox'), await ana.open('dm-inbox')];
    read.fire('input:person', ben.id);
    await read.expectTexts('h2', ['ben']);
    read.find('Message').focus();
    await ben.social.sendMessage({ userId: ana.id, text: 'Seen' });
    await idle.expectTexts('.row :is(small, .badge)', ['Seen']);
    await ben.social.sendMessage({ userId: ana.id, text: 'Seen too' });
    await idle.expectTexts('.row :is(small, .badge)', ['Seen too']);
    expect(idle.ctx.notify).not.toHaveBeenCalled();
  });

  it('closes a conversation when a block ends it', async () => {
    const { ana, ben } = await startFamily();
    await ben.social.sendMessage({ userId: ana.id, text: 'Hello' });
    const inbox = await ana.open('dm-inbox');
    inbox.click('.row');
    await inbox.expectTexts('.text', ['Hello']);
    await ben.social.setBlocked({ userId: ana.id, isBlocked: true });
    await inbox.expectTexts('h2, li', ['Messages']);
  });
});

it('Notifications counts, follows back, and marks one or all as read', async () => {
  const { ana, ben, cy } = await startFamily();
  const list = await ana.open('notifications');
  await ben.social.setFollowing({ userId: ana.id, isFollowing: true });
  for (const { social } of [ben, cy]) await social.sendMessage({ room: 'global', text: 'Hello @ana' });
  await list.expectTexts('.badge, .what', [
    '3',
    'Mentioned you in #global',
    'Mentioned you in #global',
    'Followed you',
  ]);
  for (const [label, badges] of [
    ['Follow back ben', ['2']],
    ['Mark as read', ['1']],
    ['Mark all read', []],
  ]) {
    await list.choose(label);
    await list.expectTexts('.badge, .pill', badges);
  }
  expect(await ana.social.getProfile({ userId: ben.id })).toMatchObject({ isFollowing: true });
});

it('a notification leads to its post or message, where it can be answered', async () => {
  const { ana, ben, cy } = await startFamily();
  const { id: postId } = await ana.social.post({ text: 'Picnic?', audience: 'public' });
  await ben.social.comment({ postId, text: 'When?' });
  await ben.social.sendMessage({ room: 'trip', text: 'Coming, @ana?' });
  for (let count = 0; count < 25; count++) await cy.social.sendMessage({ room: 'trip', text: 'Later' });
  const list = await ana.open('notifications');
  list.click('.summary');
  await list.expectTexts('h2, .message:has(.actions) .text', ['# trip', 'Coming, @ana?']);
  await list.choose('Back');
  await list.expectTexts('.badge', ['1']);
  list.findAll('.summary')[1].click();
  await list.expectTexts('.text', ['Picnic?', 'When?']);
  await list.send('Write a comment', 'At noon');
  await list.expectTexts('.text', ['Picnic?', 'When?', 'At noon']);
  await ana.social.remove({ id: postId });
  await list.expectTexts('.empty', ['This post is no longer available.']);
});

it('Profile edits one’s own, keeps a refused edit, and follows and blocks another', async () => {
  const { ana, ben } = await startFamily();
  await ben.social.post({ text: 'By Ben', audience: 'public' });
  const profile = await ana.open('profile-card');
  await profile.choose('Edit profile');
  profile.type('Name', 'Annie');
  profile.type('Emoji', 'ab');
  await profile.choose('Save');
  await profile.expectTexts('[role=alert] p', [expect.stringContaining('one emoji')]);
  for (const label of ['🦊', 'Save']) await profile.choose(label);
  await profile.expectTexts('.avatar, .name', ['🦊', 'Annie @ana']);

  await profile.choose('Find someone');
  await profile.expectTexts('.name', ['ben', 'cy', 'owner']);
  profile.click('.row');
  await profile.choose('Follow');
  await profile.expectTexts('.buttons button, .text', ['Unfollow', 'Block', 'By Ben']);
  await profile.choose('Block');
  profile.click('.prompt .danger');
  await profile.expectTexts('.buttons button, .text', ['Unblock']);
  const blocked = await ben.open('profile-card');
  blocked.fire('input:person', ana.id);
  await blocked.expectTexts('.empty', ['This profile is not available.']);
});

it('Friends finds and follows people, shows who is online, unblocks, and sends a person along a wire', async () => {
  const { ana, ben, cy } = await startFamily();
  await ben.social.setFollowing({ userId: ana.id, isFollowing: true });
  await ana.social.setBlocked({ userId: cy.id, isBlocked: true });
  const friends = await ana.open('friends-list');
  for (const label of ['Find people', 'Follow back ben']) await friends.choose(label);
  friends.type('List', 'friends');
  await friends.expectTexts('.row .body > *', ['ben', 'Online']);
  await ben.social.updateProfile({ isInvisible: true });
  await friends.expectTexts('.row small', ['Offline']);
  friends.fire('wire', 'person');
  await friends.choose('ben');
  expect(friends.getEmitted('person')).toEqual([ben.id]);
  friends.type('List', 'blocked');
  await friends.choose('Unblock cy');
  await friends.expectTexts('.empty', ['You have blocked no one']);
});

it('Who’s Online lists everyone or one room, and hides an invisible user', async () => {
  const { ana, ben, cy } = await startFamily();
  const [own, other] = [await ana.open('who-online'), await ben.open('who-online')];
  await cy.social.setRoom({ room: 'kitchen' });
  await own.choose('Invisible');
  await other.expectTexts('.row .body > *', ['ben', 'You', 'cy', 'In #kitchen']);
  await own.expectTexts('[aria-checked=true]', ['Invisible']);
  other.type('Where', 'kitchen');
  await other.expectTexts('h2, .name', ['1 online', 'cy']);
});

describe('a timeline', () => {
  const createItem = (position) => ({ id: `${position}`, position });
  const fetchPage = async ({ limit, before = 1001 }) => ({
    items: Array.from({ length: limit }, (_, index) => createItem(before - 1 - index)),
    hasMore: true,
  });
  const getRange = ({ items }) => [items.length, items[0].position, items.at(-1).position];

  it('holds 200 items, whichever way it grows', async () => {
    const timeline = new Timeline(fetchPage);
    await timeline.load();
    for (let page = 0; page < 12; page++) await timeline.loadOlder();
    timeline.add(createItem(1001));
    expect([getRange(timeline), timeline.hasNewer]).toEqual([[200, 940, 741], true]);
    await timeline.load();
    for (let position = 1001; position <= 1300; position++) timeline.add(createItem(position));
    expect([getRange(timeline), timeline.hasNewer]).toEqual([[200, 1300, 1101], false]);
  });

  it('keeps what happened while a page was on its way', async () => {
    const timeline = new Timeline(fetchPage);
    const loading = timeline.load();
    for (const position of [1000, 1001]) timeline.add(createItem(position));
    timeline.remove('981');
    await loading;
    expect(getRange(timeline)).toEqual([20, 1001, 982]);
  });
});
