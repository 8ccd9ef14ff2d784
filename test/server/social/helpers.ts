import { expect, vi } from 'vitest';
import { randomId } from '../../../src/common/random-id.ts';
import { startTestServer, type TestServer, type TestServerOptions } from '../harness.ts';

/** Gives a user short ways to call one node's social routes. */
export function actAs(server: TestServer, user: { id: string; token: string }) {
  const { token } = user;
  const attempt = (method: string, path: string, body?: unknown) =>
    server.request(method, `/social${path}`, { token, body });
  async function call(method: string, path: string, body?: unknown) {
    const reply = await attempt(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} failed: ${reply.text}`);
    return reply.body;
  }

  async function connect(after?: string) {
    const opened = await server.openSocket(`/social/socket${after ? `?after=${after}` : ''}`, { token });
    const { messages } = opened;
    await vi.waitFor(() => expect(messages).not.toEqual([]), { interval: 5, timeout: 10_000 });
    const events = (...types: string[]) =>
      messages.flatMap(({ event }) =>
        event && (types.length === 0 || types.includes(event.type)) ? event : [],
      );
    return {
      ...opened,
      events,
      id: messages[0].connectionId,
      getCursor: () => messages.findLast(({ cursor }) => cursor).cursor,
      /** Resolves once the socket has every event so far. The marker that it uses leaves no event behind. */
      async settle() {
        const { id } = await call('POST', '/comments', { topic: 'marker', text: randomId() });
        await vi.waitFor(() => expect(events('comment').map(({ comment }) => comment.id)).toContain(id), {
          interval: 5,
          timeout: 10_000,
        });
        for (const message of messages)
          if (message.event?.comment?.topic === 'marker') message.event = undefined;
      },
    };
  }

  return {
    id: user.id,
    token,
    attempt,
    call,
    connect,
    get: (path: string) => call('GET', path),
    texts: async (path: string) => (await call('GET', path)).items.map(({ text }) => text),
    names: async (path: string) => (await call('GET', path)).items.map((item) => (item.person ?? item).name),
    post: (text: string, audience = 'public') => call('POST', '/posts', { text, audience }),
    say: (text: string, fields = {}) => call('POST', '/messages', { room: 'global', text, ...fields }),
    tell: (other: { id: string }, text: string) => call('POST', '/messages', { userId: other.id, text }),
    comment: (post: { id: string }, text: string, fields = {}) =>
      call('POST', '/comments', { postId: post.id, text, ...fields }),
    react: (item: { id: string }, emoji = '👍', isOn = true) =>
      call('POST', `/items/${item.id}/reactions`, { emoji, isOn }),
    follow: (other: { id: string }) => call('PUT', `/following/${other.id}`),
    block: (other: { id: string }) => call('PUT', `/blocks/${other.id}`),
  };
}

export async function startWithPeople(options?: TestServerOptions) {
  const server = await startTestServer(options);
  const add = async (name: string) => actAs(server, await server.addUser(name));
  const [ana, ben, cy] = [await add('ana'), await add('ben'), await add('cy')];
  const owner = actAs(server, { id: server.ownerId, token: server.ownerToken });
  async function befriend(a, b) {
    await a.follow(b);
    await b.follow(a);
  }
  return { server, ana, ben, cy, owner, befriend };
}
