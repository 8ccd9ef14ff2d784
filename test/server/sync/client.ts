import { randomId } from '../../../src/common/random-id.ts';
import { startTestServer } from '../harness.ts';

/** Speaks the sync protocol as one device, with no store behind it. */
export function connect(server, { id, token }) {
  const client = {
    cursor: null,
    /** The latest change that it has seen of each record. */
    records: new Map(),
    post: (body) => server.request('POST', `/streams/${id}/sync`, { token, body }),
    async pull(push?) {
      const { body, status, text } = await client.post({ cursor: client.cursor, push });
      if (status !== 200) throw new Error(text);
      client.cursor = body.cursor;
      for (const change of body.changes) client.records.set(change.key, change);
      return body.hasMore ? { ...(await client.pull()), pushed: body.pushed } : body;
    },
    /** Writes values on their latest revisions. `undefined` deletes one. */
    async write(values, fields = {}) {
      await client.pull();
      const changes = Object.entries(values).map(([key, value]) => ({
        key,
        version: 1,
        text: JSON.stringify(value) ?? null,
        baseRevision: client.records.get(key)?.revision ?? 0,
        ...fields,
      }));
      const { pushed } = await client.pull({ id: randomId(), changes });
      for (const [index, change] of changes.entries()) {
        const isWritten = pushed.revision > 0 && !pushed.rejected.some((each) => each.index === index);
        if (isWritten) client.records.set(change.key, { ...change, revision: pushed.revision });
      }
      return pushed;
    },
    async read(prefix) {
      await client.pull();
      const found = [...client.records.values()].filter(
        ({ key, text }) => key.startsWith(prefix) && text !== null,
      );
      return Object.fromEntries(found.map(({ key, text }) => [key.slice(prefix.length), JSON.parse(text)]));
    },
  };
  return client;
}

/** Starts a server with a user, and connects that user's first device. */
export async function startWithClient(options?) {
  const server = await startTestServer(options);
  const user = await server.addUser('user');
  const call = (method, path, rest = {}) => server.request(method, path, { token: user.token, ...rest });
  return { server, user, call, client: connect(server, user) };
}
