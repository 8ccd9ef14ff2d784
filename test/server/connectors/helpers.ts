import { expect } from 'vitest';
import { readBundle } from '../../../src/formats/read.ts';
import { TASKS_TOPIC } from '../../../src/server/connectors/tasks.ts';
import type { TestServer } from '../harness.ts';

/** Adds a connector as the owner. Returns what the API says about it, with functions that use it. */
export async function addConnector(server: TestServer, settings) {
  const added = await server.request('POST', '/connectors', { token: server.ownerToken, body: settings });
  expect(added.status, added.text).toBe(201);
  const path = `/connectors/${settings.name}`;
  const send = async (method, route, token, body?) =>
    (await server.request(method, path + route, { token: token ?? server.ownerToken, body })).body;
  return {
    info: added.body,
    read: (token?) => send('GET', '', token),
    readActivity: (token?) => send('GET', '/activity', token),
    /** `options` may have a `token`, and more fields of the request. */
    call: (name, params = {}, { token, ...options } = {}) =>
      send('POST', '/call', token, { function: name, params, ...options }),
    view: (method, params = {}, { token } = {}) => send('POST', '/view', token, { method, params }),
    /** Downloads its bundle, and reads it as a desktop would. */
    async readBundle() {
      const reply = await server.request('GET', `/offers/${added.body.slug}/bundle.wp`, {
        token: server.ownerToken,
      });
      return readBundle(new Uint8Array(reply.bytes));
    },
  };
}

/** Moves the server's clock, and lets it start the tasks that are then due. */
export function advance(server: TestServer, ms: number): void {
  server.clock.advance(ms);
  server.context.broker.publish(TASKS_TOPIC, null);
}
