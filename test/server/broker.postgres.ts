import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { spacePrefix } from '../../src/protocol/data-keys.ts';
import { createPostgresBroker } from '../../src/server/broker/postgres.ts';
import { createLocation, startTestServer } from './harness.ts';
import { actAs } from './social/helpers.ts';
import { connect } from './sync/client.ts';
import { startRelay } from './tcp-relay.ts';

const KEY = `${spacePrefix('note', 'a'.repeat(32))}text`;
const WAIT = { timeout: 30_000 };
const FAST_HEARTBEAT_MS = 100;
const NO_HEARTBEAT_MS = 600_000;

async function openBroker(url, heartbeatMs = NO_HEARTBEAT_MS) {
  const broker = await createPostgresBroker(url, heartbeatMs);
  onTestFinished(() => broker.close());
  const [heard, onMissed] = [[], vi.fn()];
  broker.subscribe('topic', (message) => heard.push(message), onMissed);
  return { heard, onMissed, publish: (message) => broker.publish('topic', message) };
}

test('thousands of messages, even equal ones, arrive in order and take one query', async () => {
  const { databaseUrl } = await createLocation();
  const [sender, receiver] = [await openBroker(databaseUrl), await openBroker(databaseUrl)];
  const query = vi.spyOn(pg.Client.prototype, 'query');
  onTestFinished(() => query.mockRestore());
  const messages = [...Array(3000).keys(), ...Array(4).fill('é'.repeat(3000))];
  for (const message of messages) sender.publish(message);
  await vi.waitFor(() => expect(receiver.heard).toEqual(messages), WAIT);
  expect(query.mock.calls.filter(([, values]) => String(values).includes('topic'))).toHaveLength(1);
  expect(receiver.onMissed).not.toHaveBeenCalled();
});

test('what a node publishes with no connection is sent later, unless it is too much', async () => {
  const { databaseUrl } = await createLocation();
  const relay = await startRelay(databaseUrl);
  const [sender, receiver] = [await openBroker(relay.url), await openBroker(databaseUrl)];
  async function publishWhileCutOff(messages) {
    const connecting = vi.spyOn(pg.Client.prototype, 'connect');
    relay.cut();
    await vi.waitFor(() => expect(connecting).toHaveBeenCalled(), WAIT);
    connecting.mockRestore();
    for (const message of messages) sender.publish(message);
    relay.mend();
    await vi.waitFor(() => expect(receiver.heard.at(-1)).toBe(messages.at(-1)), WAIT);
  }
  await publishWhileCutOff([1, 2]);
  expect(receiver.heard).toEqual([1, 2]);
  expect(sender.onMissed).toHaveBeenCalled();

  receiver.onMissed.mockClear();
  await publishWhileCutOff([...Array(1000).fill('x'.repeat(5000)), 'last']);
  await vi.waitFor(() => expect(receiver.onMissed).toHaveBeenCalled(), WAIT);
  expect(receiver.heard.length).toBeLessThan(1000);
});

test('a connection that goes silent is replaced', async () => {
  const { databaseUrl } = await createLocation();
  const relay = await startRelay(databaseUrl);
  const node = await openBroker(relay.url, 3 * FAST_HEARTBEAT_MS);
  relay.silence();
  await vi.waitFor(() => expect(node.onMissed).toHaveBeenCalled(), WAIT);
  const other = await openBroker(databaseUrl);
  await vi.waitFor(() => {
    other.publish('hello');
    expect(node.heard).toContain('hello');
  }, WAIT);
});

test('a node that falls silent may have left a commit unannounced, so the others read again', async () => {
  const { databaseUrl } = await createLocation();
  const survivor = await openBroker(databaseUrl, 3 * FAST_HEARTBEAT_MS);
  await openBroker(databaseUrl);
  await vi.waitFor(() => expect(survivor.onMissed).toHaveBeenCalled(), WAIT);
});

test('sockets outlast an outage of the database, and then hear what happened on other nodes', async () => {
  const direct = await startTestServer();
  const relay = await startRelay(direct.location.databaseUrl);
  const cutOff = await startTestServer({ ...direct.location, databaseUrl: relay.url });
  const ann = await direct.addUser('ann');
  const sync = await cutOff.openSocket(`/streams/${ann.id}/socket`, ann);
  const social = await actAs(cutOff, ann).connect();
  await vi.waitFor(() => expect(sync.messages).toHaveLength(1), WAIT);

  relay.cut();
  const { revision } = await connect(direct, ann).write({ [KEY]: 'dark' });
  await actAs(direct, ann).say('Hello');
  // This makes every subscriber read while the database is still away.
  cutOff.context.broker.reportMissed();
  expect((await cutOff.request('GET', '/account', ann)).status).toBe(503);
  relay.mend();
  await vi.waitFor(() => expect(sync.messages.at(-1).revision).toBe(revision), WAIT);
  await vi.waitFor(() => expect(social.events('message')).toHaveLength(1), WAIT);
  expect([sync.socket.readyState, social.socket.readyState]).toEqual([1, 1]);
});
