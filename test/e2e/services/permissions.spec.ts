import { PERMISSIONS } from '../../../src/services/permissions.ts';
import { answerPrompt } from '../desktop/cards.ts';
import { card, expect, install, open, reload, test } from '../harness.ts';
import { addProbe, getOutput, probeFile, run } from './probe.ts';

const permissions = ['events', 'calls', 'files', 'queue', 'notifications'];

const tryAll = (ctx) =>
  Promise.all(
    [
      ctx.events.publish('news.today', 'sunny'),
      ctx.calls.call('maths', 'double', 21, { range: '^1.0.0' }),
      ctx.files.write('a.txt', 'kept').then(() => ctx.files.read('a.txt')),
      ctx.queue.enqueue('jobs', 1, { key: 'one' }).then(({ deduplicated }) => deduplicated),
      ctx.notify({ title: 'Tea is ready' }),
    ].map((attempt) => attempt.then((value) => value ?? 'done').catch(({ code }) => code)),
  );

test('each service works with its permission, and fails once that is switched off', async ({
  desktop: page,
}) => {
  const provider = { exposes: { double: '1.4.0' }, views: { background: true } };
  await install(page, await probeFile('maths', provider, `ctx.calls.expose('double', (n) => n * 2);`));
  await addProbe(page, 'listener', { permissions: ['events'] }, `ctx.events.subscribe('news.*', say);`);
  await addProbe(page, 'user', { permissions });

  expect(await run(page, 'user', tryAll)).toEqual(['done', 42, 'kept', false, 'done']);
  await expect(getOutput(page, 'listener')).toHaveText('sunny;');
  await expect(page.getByRole('status').filter({ hasText: 'Tea is ready' })).toContainText('user');
  // The listener declared only the `events` permission.
  expect(await run(page, 'listener', tryAll)).toEqual(['done', ...Array(4).fill('permission_denied')]);

  await page.evaluate(() => location.assign('#shop/user'));
  for (const permission of permissions) {
    const toggle = page.getByRole('switch', { name: PERMISSIONS[permission].description });
    await toggle.click();
    await expect(toggle).not.toBeChecked();
  }
  // The frame restarts after each change.
  await expect(async () => {
    expect(await run(page, 'user', tryAll)).toEqual(Array(5).fill('permission_denied'));
  }).toPass();

  await page.evaluate(() => history.replaceState(null, '', '#'));
  await reload(page);
  expect(await run(page, 'user', (ctx) => ctx.files.read('a.txt'))).toBe('permission_denied');
  await answerPrompt(card(page, 'user'), 'Allow', PERMISSIONS.files.description);
  await expect(async () =>
    expect(await run(page, 'user', (ctx) => ctx.files.read('a.txt'))).toBe('kept'),
  ).toPass();
});

test("tabs share a queue, and a closed tab's leased jobs are delivered again", async ({
  desktop: page,
  site,
}) => {
  await addProbe(page, 'worker', { permissions: ['queue'] });
  await run(page, 'worker', (ctx) => Promise.all([1, 2, 3, 4].map((job) => ctx.queue.enqueue('jobs', job))));
  const other = await page.context().newPage();
  await open(other, site);
  await expect(card(other, 'worker')).toHaveAttribute('data-state', 'running');

  const take = (tab) =>
    run(tab, 'worker', (ctx) => ctx.queue.consume('jobs', { limit: 2, lease: 3_600_000 }));
  const [mine, theirs] = await Promise.all([take(page), take(other)]);
  expect([...mine, ...theirs].map(({ payload }) => payload).sort()).toEqual([1, 2, 3, 4]);
  expect(await take(page)).toEqual([]);

  await other.close();
  await expect.poll(() => take(page)).toMatchObject(theirs.map(({ id }) => ({ id, attempts: 2 })));
});
