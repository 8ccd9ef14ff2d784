import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getUserTopic } from '../../../../src/server/connectors/host.ts';
import { createTempDir, startTestServer } from '../../harness.ts';
import { addConnector } from '../helpers.ts';
import { NOTES } from './pythons.ts';

/** Returns a copy of the test extension, with more files. */
export function copyNotes(files = {}) {
  const folder = createTempDir();
  cpSync(NOTES, folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export async function startNotes(python, { files = {}, ...options } = {}) {
  const folder = copyNotes(files);
  const server = await startTestServer({ allowsPrograms: true, python, ...options });
  const connector = await addConnector(server, { name: 'notes', kind: 'imperal', path: folder });

  function actAs({ id, token }) {
    const events = [];
    server.context.broker.subscribe(
      getUserTopic(id),
      ({ event }) => event && events.push(event),
      () => {},
    );
    const call = (name, params = {}) => connector.call(name, params, { token });
    const attempt = (action, params = {}) => call('act', { action, ...params });
    async function act(action, params = {}) {
      const result = await attempt(action, params);
      if (!result.ok) throw new Error(result.error.message);
      return result.data;
    }
    const notifications = [];
    return {
      id,
      events,
      call,
      attempt,
      act,
      view: (method, params = {}) => connector.view(method, params, { token }),
      add: async (text, rank = 0) => (await call('add_note', { text, rank })).data.id,
      readLog: async () => (await act('find', { collection: 'log' })).texts,
      /** Returns all that the user has been told so far. */
      async readNotifications() {
        const { body } = await server.request('POST', '/connector-notifications/take', { token });
        notifications.push(...body.notifications.map(({ text }) => text));
        return notifications;
      },
    };
  }

  return {
    server,
    folder,
    connector,
    ada: actAs({ id: server.ownerId, token: server.ownerToken }),
    bob: actAs(await server.addUser('bob')),
    readServerLog: async () => (await connector.readActivity()).log.join('\n'),
    reload: () => server.request('POST', '/connectors/notes/refresh', { token: server.ownerToken }),
  };
}
