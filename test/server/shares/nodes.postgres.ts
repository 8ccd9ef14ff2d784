import { expect, test, vi } from 'vitest';
import { startTestServer } from '../harness.ts';
import { connect } from '../sync/client.ts';
import { addPerson, installShared, invite, share, startWithCard } from './family.ts';

async function startNodes() {
  const family = await startWithCard();
  return {
    ...family,
    nodes: [family.server, await startTestServer(family.server.location)],
  };
}

test('people who write to overlapping shares through two nodes never deadlock, and lose no increment', async () => {
  const { nodes, ann, ben, cat } = await startNodes();
  const people = [ann, ben, cat];
  await share(ann, ben);
  await share(ann, cat);
  const keys = people.map((person) => [person.getKey('count')]);
  cat.card = await cat.device.addWidget('list');
  await share(cat, ben);
  for (const index of [1, 2]) keys[index].push(people[index].getKey('count'));
  const { messages } = await nodes[1].openSocket(`/streams/${ann.id}/socket`, ann);

  const ROUNDS = 10;
  await Promise.all(
    people.map(async (person, index) => {
      const client = connect(nodes[index % 2], person);
      const left = new Map(keys[index].map((key) => [key, ROUNDS]));
      for (let attempt = 0; [...left.values()].some(Boolean); attempt++) {
        await client.pull();
        const changes = keys[index]
          .filter((key) => left.get(key))
          .map((key) => {
            const { text = '0', revision = 0 } = client.records.get(key) ?? {};
            return { key, version: 1, text: String(Number(text) + 1), baseRevision: revision };
          });
        const { pushed } = await client.pull({ id: `push-${attempt}`, changes });
        for (const [at, change] of changes.entries()) {
          if (pushed.rejected.some((each) => each.index === at)) continue;
          left.set(change.key, left.get(change.key) - 1);
          if (client.records.get(change.key)?.revision > pushed.revision) continue;
          client.records.set(change.key, { ...change, revision: pushed.revision });
        }
      }
    }),
  );
  const read = async (key, index) => (await connect(nodes[0], people[index]).read(key))[''];
  const counts = await Promise.all(keys.map((own, index) => Promise.all(own.map((key) => read(key, index)))));
  expect(counts).toEqual([[30], [30, 20], [30, 20]]);
  const { revision } = await connect(nodes[0], ann).pull();
  await vi.waitFor(() => expect(messages.map((message) => message.revision)).toContain(revision), {
    timeout: 20_000,
  });
}, 60_000);

test('someone who joins during writes misses none, and someone who is removed gets none after that', async () => {
  const { server, nodes, ann, ben, cat } = await startNodes();
  const id = await share(ann, ben);
  await share(ann, cat);
  const dan = await addPerson(server, 'dan');
  await invite(ann, dan);
  await installShared(dan, id);
  const put = (n) => nodes[n % 2].request('PUT', `/data/list/item${n}`, { token: ben.token, body: n });
  const writing = Array.from({ length: 30 }, (_, n) => put(n));
  const [accepted, removed] = await Promise.all([
    nodes[1].request('POST', `/shares/${id}/accept`, { token: dan.token, body: {} }),
    ann.call('DELETE', `/shares/${id}/members/${cat.id}`),
  ]);
  dan.card = accepted.body.cardId;
  const read = (person) => connect(server, person).read(person.getKey(''));
  const kept = await read(cat);
  for (const { status } of [removed, ...(await Promise.all(writing)), await put(30)])
    expect(status).toBe(204);
  expect(Object.keys(await read(dan))).toHaveLength(32);
  expect(await read(cat)).toEqual(kept);
}, 60_000);
