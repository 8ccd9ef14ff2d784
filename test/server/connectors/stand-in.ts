import { onTestFinished, vi } from 'vitest';
import { KINDS } from '../../../src/server/connectors/kinds.ts';
import { addConnector } from './helpers.ts';

export const WAIT = { timeout: 20_000 };
export const SETTINGS = {
  name: 'Fake_One',
  kind: 'limacharlie',
  url: 'https://example.org/hook?key=1',
  secret: 'shared-secret',
};

export const describeFunction = (name, more = {}) => ({
  name,
  title: name,
  description: '',
  parameters: { type: 'object' },
  effect: 'write',
  ...more,
});

/**
 * Replaces a kind with a connector that runs `functions`. Each gets its parameters, the user's part of the host, and
 * the call. `heard` fills with everything else that the connector is told.
 */
export function useStandIn(functions = {}, more = {}) {
  const standIn = {
    heard: [],
    description: {
      title: 'Fake',
      description: '',
      functions: Object.keys(functions).map((name) =>
        describeFunction(name, name === 'wipe' && { effect: 'destructive' }),
      ),
      views: [],
      events: [],
    },
    /** Runs for each task, and may throw. */
    onTask: (_task) => {},
    host: undefined,
    add: (server, settings = {}) => addConnector(server, { ...SETTINGS, ...settings }),
  };
  const hear = (...message) => {
    standIn.heard.push(message);
    return { ok: true, data: null };
  };
  const create = (_settings, host) => {
    standIn.host = host;
    return {
      describe: async () => structuredClone(standIn.description),
      call: async (name, params, call) => ({
        ok: true,
        data: (await functions[name](params, host.forUser(call.user.id), call)) ?? null,
      }),
      subscribe: async ({ user }) => hear('subscribe', user.name),
      unsubscribe: async ({ user }) => hear('unsubscribe', user.name),
      async runTask(task, { user }) {
        const result = hear('task', user.name, task.key);
        await standIn.onTask(task);
        return result;
      },
      ...more,
    };
  };
  const spy = vi.spyOn(KINDS, 'limacharlie').mockResolvedValue({ default: create });
  onTestFinished(() => spy.mockRestore());
  return standIn;
}

export const RECORDS = {
  put: async ({ id, value }, { records }) => (await records.update('notes', id, () => value)).id,
  list: async (_, { records }) => (await records.list('notes')).map(({ id, value }) => [id, value]),
  drop: ({ id }, { records }) => records.delete('notes', id),
  setSecret: ({ value }, { secrets }) => secrets.set('key', value),
  getSecret: (_, { secrets }) => secrets.get('key'),
};
