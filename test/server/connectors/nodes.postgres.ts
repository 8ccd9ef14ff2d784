import { expect, test, vi } from 'vitest';
import { startTestServer } from '../harness.ts';
import { advance } from './helpers.ts';
import { useStandIn, WAIT } from './stand-in.ts';

test('nodes share a connector: each task runs once, events cross, and a removal closes it everywhere', async () => {
  const standIn = useStandIn({
    async start(_, host) {
      for (let index = 0; index < 20; index++)
        await host.addTask({ name: 'later', payload: null, key: String(index) }, 1000);
      host.emit({ name: 'started' });
    },
  });
  const first = await startTestServer();
  const second = await startTestServer(first.location);
  await standIn.add(first);
  const firstHost = standIn.host;
  const ann = await first.addUser('ann');
  const { messages } = await first.openSocket('/connector-events', ann);
  await second.request('POST', '/connectors/Fake_One/call', {
    token: ann.token,
    body: { function: 'start' },
  });
  await vi.waitFor(() => expect(messages.at(-1).event).toEqual({ name: 'started', data: undefined }), WAIT);

  for (const node of [first, second]) advance(node, 60_000);
  await vi.waitFor(
    async () =>
      expect(await first.context.db.selectFrom('connector_tasks').select('id').execute()).toEqual([]),
    WAIT,
  );
  const keys = standIn.heard.slice(1).map(([, , key]) => key);
  expect([keys.length, new Set(keys).size]).toEqual([20, 20]);

  await second.request('DELETE', '/connectors/Fake_One', { token: second.ownerToken });
  await vi.waitFor(() => expect(firstHost.signal.aborted).toBe(true), WAIT);
});
