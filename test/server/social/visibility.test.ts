import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canSee, readRelations, selectVisibleItems } from '../../../src/server/social/visibility.ts';
import { startWithPeople } from './helpers.ts';

test('lists and live events agree on who sees an item, under any follows and blocks', async () => {
  const { server, ana, ben, cy, owner } = await startWithPeople();
  const { db } = server.context;
  const ids = [ana.id, ben.id, cy.id, owner.id];
  const pairs = ids.flatMap((a) => ids.filter((b) => b !== a).map((b) => [a, b]));
  const placements = [
    ...[...pairs, ...ids.map((id) => [id, id])].flatMap(([author_id, owner_id]) =>
      ['public', 'friends'].map((audience) => ({ author_id, owner_id, audience, recipient_id: null })),
    ),
    ...pairs.map(([author_id, recipient_id]) => ({
      author_id,
      owner_id: author_id,
      audience: 'direct',
      recipient_id,
    })),
  ];
  const common = { kind: 'post', place: 'feed', text_json: '""', created_at: 0 };
  const items = placements.map((placement, position) => ({
    ...common,
    ...placement,
    id: `${position}`,
    position,
  }));
  await db.insertInto('social_items').values(items).execute();

  const graphs = fc.record({
    unfollowed: fc.subarray(pairs, { maxLength: 6 }),
    blocked: fc.subarray(pairs, { maxLength: 3 }),
  });
  for (const { unfollowed, blocked } of fc.sample(graphs, { seed: 1, numRuns: 30 })) {
    await db.deleteFrom('social_follows').execute();
    await db.deleteFrom('social_blocks').execute();
    const follows = pairs
      .filter((pair) => !unfollowed.includes(pair))
      .map(([follower_id, followed_id]) => ({ follower_id, followed_id }));
    await db.insertInto('social_follows').values(follows).execute();
    for (const [blocker_id, blocked_id] of blocked)
      await db.insertInto('social_blocks').values({ blocker_id, blocked_id }).execute();
    const relations = await readRelations(db, ids, ids);
    for (const viewerId of ids) {
      const listed = await selectVisibleItems(db, viewerId).orderBy('position').execute();
      expect(listed.map(({ id }) => id)).toEqual(
        items.filter((item) => canSee(viewerId, item, relations)).map(({ id }) => id),
      );
    }
  }
});
