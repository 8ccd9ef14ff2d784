import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { startTestServer } from '../harness.ts';
import { actAs, startWithPeople } from './helpers.ts';

test('two nodes deliver one order, once, even when they lose their LISTEN connections', async () => {
  const { server, ana, ben, cy } = await startWithPeople();
  const other = await startTestServer(server.location);
  const [benThere, cyThere] = [actAs(other, ben), actAs(other, cy)];
  const sockets = [await ana.connect(), await cyThere.connect()];
  expect(await ana.names('/online')).toEqual(['ana', 'cy']);
  await cyThere.call('POST', '/typing', { room: 'global', isTyping: true });
  await vi.waitFor(() => expect(sockets[0].events('typing')).toHaveLength(1), { timeout: 10_000 });

  const dropListeners = sql`select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and (query like 'listen %' or query like 'select pg_notify%')`;
  async function write(user) {
    for (let n = 0; n < 20; n++) {
      if (user === ana && n === 10)
        expect((await dropListeners.execute(server.context.db)).rows).toHaveLength(2);
      await user.say(`${user.id} ${n}`, { clientId: `message-${n}` });
    }
  }
  // Ben sends each message to both nodes, as a client does whose first attempt got no answer.
  await Promise.all([write(ana), write(ben), write(benThere)]);
  const stored = (await ana.texts('/messages?room=global&limit=100')).reverse();
  expect(stored).toHaveLength(40);
  for (const socket of sockets) {
    const getTexts = () => socket.events('message').map(({ message }) => message.text);
    await vi.waitFor(() => expect(getTexts()).toEqual(stored), { timeout: 10_000 });
  }

  await other.stop();
  // Its users have one heartbeat's time to connect to another node.
  expect(await ana.names('/online')).toEqual(['ana', 'cy']);
  server.clock.time = other.clock.time + other.context.config.limits.socialHeartbeatMs;
  expect(await ana.names('/online')).toEqual(['ana']);
});
