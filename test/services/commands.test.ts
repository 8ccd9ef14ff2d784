import { afterEach, expect, test, vi } from 'vitest';
import { formSchema } from '../../src/forms/schema.ts';
import { codedError } from '../../src/sandbox/guest/rpc.ts';
import createCommands from '../../src/services/commands/service.ts';
import { createManifest, openTab } from './rig.ts';

afterEach(() => vi.useRealTimers());

const form = formSchema.parse({ fields: { to: { type: 'string' } } });

async function setUp() {
  const manifest = createManifest('mail', { views: [{ name: 'setup', kind: 'fullscreen', title: 'Setup' }] });
  const { host, start } = await openTab([manifest, createManifest('other')]);
  const [card, view, other] = [
    await start('mail'),
    await start('mail', { view: 'setup' }),
    await start('other'),
  ];
  const run = (command = {}, onRefused = undefined) =>
    host.getService(createCommands).run(manifest, { id: 'send', form, ...command }, { to: 'Ann' }, onRefused);
  const askForSetup = vi.fn(async () => {
    await card.call('fullscreen.open', {});
    throw codedError('setup_required', 'No key');
  });
  /** Closes the view once it has opened, after these frames have confirmed. */
  async function answer(...confirming) {
    await expect.poll(() => host.fullscreenView.value).toBeDefined();
    for (const frame of confirming) await frame.call('commands.confirmSetup', {});
    await view.call('fullscreen.close', {});
  }
  return { card, view, other, run, askForSetup, answer };
}

test('a command runs again, with its arguments, once its view has confirmed the setup', async () => {
  const { card, view, run, askForSetup, answer } = await setUp();
  card.onCommand('send', vi.fn(({ to }) => `Sent to ${to}`).mockImplementationOnce(askForSetup));
  const [result] = await Promise.all([run(), answer(view)]);
  expect(result).toBe('Sent to Ann');
});

test('it fails if the view closes unconfirmed, and no other frame can confirm', async () => {
  const { card, other, run, askForSetup, answer } = await setUp();
  card.onCommand('send', askForSetup);
  await Promise.all([expect(run()).rejects.toThrow('No key'), answer(card, other)]);
  expect(askForSetup).toHaveBeenCalledOnce();
});

test('a view that always confirms runs its command five times at most', async () => {
  const { card, view, run, askForSetup, answer } = await setUp();
  card.onCommand('send', askForSetup);
  const failed = expect(run()).rejects.toThrow('No key');
  for (let count = 0; count < 5; count++) await answer(view);
  await failed;
  expect(askForSetup).toHaveBeenCalledTimes(5);
});

test('what is refused during a command is reported, even if the bundle hides the error', async () => {
  const { card, run } = await setUp();
  const onRefused = vi.fn();
  card.onCommand('send', () => card.files.read('a').catch(() => 'Fine'));
  expect(await run({}, onRefused)).toBe('Fine');
  await card.files.read('a').catch(() => {});
  expect(onRefused.mock.calls.map(([{ need }]) => need)).toEqual(['files']);
});

test('a command can have a longer time limit', async () => {
  const { card, run } = await setUp();
  card.onCommand('send', () => 'Now');
  await run();
  card.onCommand('send', () => new Promise((resolve) => setTimeout(resolve, 50_000, 'Late')));
  vi.useFakeTimers();
  const results = Promise.all([run().catch(({ code }) => code), run({ timeoutMs: 60_000 })]);
  await vi.advanceTimersByTimeAsync(50_000);
  expect(await results).toEqual(['timeout', 'Late']);
});
