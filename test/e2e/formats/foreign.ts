import { writeArchive } from '../../../src/archive/write.ts';
import { toFiles } from '../../bundle/samples.ts';
import { card, expect, getSandboxFrame } from '../harness.ts';

export async function createZip(files) {
  return { name: 'widget.zip', buffer: Buffer.from(await writeArchive(toFiles(files))) };
}

/** Runs `work` inside a card, window or view, once that is running. */
export async function within(box, work, argument = null) {
  await expect(box).toHaveAttribute('data-state', 'running');
  return (await getSandboxFrame(box)).evaluate(work, argument);
}

/** Polls what a fixture has pushed to its `window.received`. */
export const expectReceived = (box) => expect.poll(() => within(box, () => window.received));

/** `from` and `to` are like `Dial: level`. */
export async function wire(page, slug, from, to) {
  await card(page, slug).getByRole('button', { name: 'Options' }).press('Enter');
  await page.getByRole('menu').getByText('Connect', { exact: true }).click();
  // The panel takes the focus one animation frame after the editor opens.
  const panel = page.getByRole('region', { name: 'Wires' });
  await expect(panel).toBeFocused();
  const wires = await panel.getByRole('listitem').count();
  for (const end of [from, to])
    await page.getByRole('button', { name: new RegExp(`^${end},`) }).press('Enter');
  await expect(page.locator('.ds-wire')).toHaveCount(wires + 1);
  await page.getByRole('button', { name: 'Done' }).click();
}
