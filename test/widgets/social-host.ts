// Runs the social widgets in happy-dom, against a real server. Node's own globals stay, because the server needs them.
import { Window } from 'happy-dom';
import { beforeEach, expect, onTestFinished, vi } from 'vitest';
import { startTestServer } from '../server/harness.ts';
import { createData, start } from './host.ts';

export const NAMES = [
  'feed-public',
  'feed-friends',
  'chat',
  'dm-inbox',
  'notifications',
  'profile-card',
  'friends-list',
  'who-online',
];

const window = new Window();

beforeEach(async () => {
  vi.useRealTimers();
  vi.stubGlobal('window', window);
  vi.stubGlobal('document', window.document);
  for (const name of NAMES) await import(`../../catalog-sources/widgets/social-${name}/widget.ts`);
});

export const eventually = (read) => expect.poll(read, { interval: 5, timeout: 10_000 });
export const createError = (code, message = code) => Object.assign(new Error(message), { code });

/** Starts a server with the users ana, ben and cy, who are online. */
export async function startFamily() {
  const server = await startTestServer();
  const [ana, ben, cy] = [
    await connect(server, 'ana'),
    await connect(server, 'ben'),
    await connect(server, 'cy'),
  ];
  return { server, ana, ben, cy };
}

export async function befriend(one, other) {
  await one.social.setFollowing({ userId: other.id, isFollowing: true });
  await other.social.setFollowing({ userId: one.id, isFollowing: true });
}

/** Returns a user whose `social` is `ctx.social` over the server's routes. Each method is a mock that a test may fail. */
async function connect(server, name) {
  const { id, token } = await server.addUser(name);
  const listeners = new Set();
  const { socket, messages } = await server.openSocket('/social/socket', { token });
  const emit = (event) => {
    for (const listener of listeners) listener(event);
  };
  socket.on('message', (data) => {
    const { event } = JSON.parse(String(data));
    if (event) emit(event);
  });
  await eventually(() => messages.length).toBeGreaterThan(0);
  let isOver = false;
  onTestFinished(() => {
    isOver = true;
  });

  async function call(method, path, body) {
    if (isOver) throw createError('server_unreachable');
    const reply = await server.request(method, `/social${path}`, { token, body });
    if (reply.status < 400) return reply.body;
    throw createError(reply.body.code, reply.body.message ?? reply.body.error);
  }
  const get = (path) => (query) =>
    call('GET', `${path}?${new URLSearchParams(JSON.parse(JSON.stringify(query ?? {})))}`);
  const list = (path) => async (query) => (await get(path)(query)).items;
  const post = (path) => (body) => call('POST', path, body);
  const methods = {
    getMe: get('/me'),
    updateProfile: (changes) => call('PATCH', '/me', changes),
    getProfile: ({ userId }) => call('GET', `/people/${userId}`),
    listPeople: get('/people'),
    setFollowing: ({ userId, isFollowing }) => call(isFollowing ? 'PUT' : 'DELETE', `/following/${userId}`),
    setBlocked: ({ userId, isBlocked }) => call(isBlocked ? 'PUT' : 'DELETE', `/blocks/${userId}`),
    getFeed: get('/posts'),
    getPost: ({ id }) => call('GET', `/items/${id}`),
    post: post('/posts'),
    showInShop: async () => {},
    showShare: async () => {},
    getComments: get('/comments'),
    comment: post('/comments'),
    react: async ({ id, ...body }) => (await call('POST', `/items/${id}/reactions`, body)).reactions,
    remove: ({ id }) => call('DELETE', `/items/${id}`),
    listRooms: list('/rooms'),
    listConversations: list('/conversations'),
    getMessages: get('/messages'),
    sendMessage: post('/messages'),
    setTyping: post('/typing'),
    markConversationRead: ({ userId, position }) =>
      call('POST', `/conversations/${userId}/read`, { position }),
    getNotifications: get('/notifications'),
    markNotificationsRead: post('/notifications/read'),
    listOnline: list('/online'),
    setRoom: ({ room }) =>
      call('PUT', `/connections/${messages[0].connectionId}`, { rooms: room ? [room] : [] }),
    onEvent(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
  const social = Object.fromEntries(Object.entries(methods).map(([key, method]) => [key, vi.fn(method)]));

  /** Starts a widget as this user, and waits until it has loaded or failed. */
  async function open(widgetName, data = createData()) {
    const widget = start(`social-${widgetName}`, data, { social });
    const dispatch = (name, event) => widget.find(name).dispatchEvent(event);
    await eventually(() => widget.container.textContent).not.toContain('Loading…');
    return Object.assign(widget, {
      expectTexts: (selector, texts) => eventually(() => widget.getTexts(selector)).toEqual(texts),
      /** Waits for the control, and clicks it. */
      async choose(label) {
        const find = () =>
          widget
            .findAll('button')
            .find((button) => (button.getAttribute('aria-label') ?? button.textContent) === label);
        await eventually(find).toBeDefined();
        find().click();
      },
      type(name, value) {
        widget.find(name).value = value;
        dispatch(name, new window.Event('input', { bubbles: true }));
      },
      press: (name, key, init) =>
        dispatch(
          name,
          new window.KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...init }),
        ),
      async send(name, text) {
        widget.type(name, text);
        widget.press(name, 'Enter');
        await eventually(() => widget.find(name).value).toBe('');
      },
    });
  }

  return { id, social, methods, listeners, emit, open };
}
