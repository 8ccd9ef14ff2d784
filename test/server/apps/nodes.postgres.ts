import { expect, test, vi } from 'vitest';
import { startExtensions } from '../extensions/helpers.ts';
import { startTestServer } from '../harness.ts';

test('an app has one dev server, which a request to any node replaces or stops', async () => {
  const { server, create, putFile } = await startExtensions({ allowsPrograms: true });
  const nodes = [server, await startTestServer({ ...server.location, allowsPrograms: true })];
  await create('app', 'board', { subtype: 'interactive' }, { enabled: true });
  await putFile('apps/board/index.html', '<p>Hello');
  const call = async (node, method, verb) =>
    (await node.request(method, `/apps/board/${verb}`, { token: server.ownerToken })).body.status;
  const expectStatuses = (statuses) =>
    vi.waitFor(
      async () =>
        expect(await Promise.all(nodes.map((node) => call(node, 'GET', 'status')))).toEqual(statuses),
      { timeout: 20_000 },
    );
  for (const node of nodes) expect(await call(node, 'POST', 'start')).toBe('running');
  await expectStatuses(['stopped', 'running']);
  await call(server, 'POST', 'stop');
  await expectStatuses(['stopped', 'stopped']);
});
