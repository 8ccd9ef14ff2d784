import { card, expect, expectAccessible, open, reload, test } from '../harness.ts';
import { addProbe, chooseInMenu, getOutput, run } from './probe.ts';

const ports = {
  inputs: [
    { id: 'in', label: 'In', type: 'number' },
    { id: 'title', label: 'Title', type: 'string' },
  ],
  outputs: [{ id: 'out', label: 'Out', type: 'number' }],
};
const RELAY = `ctx.ports.on('in', (value) => { say(value); if (value >= 100) ctx.ports.emit('out', value + 1); });`;
const emit = (page, value) => run(page, 'left', (ctx, sent) => ctx.ports.emit('out', sent), value);

test('wires are made by dragging and by keyboard, persist, and survive a loop', async ({
  desktop: page,
  site,
}) => {
  for (const slug of ['left', 'right']) await addProbe(page, slug, ports, RELAY);
  const wires = page.locator('.ds-wire');
  const socket = (name) => page.getByRole('button', { name: new RegExp(`^${name},`) });

  await chooseInMenu(card(page, 'left'), 'Connect');
  await socket('left: Out').dragTo(socket('right: Title'));
  await expect(page.getByRole('alert')).toContainText(
    'Out sends number values, but Title takes string values.',
  );
  await socket('left: Out').dragTo(socket('right: In'));
  await expect(wires).toHaveCount(1);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(wires).toHaveCount(0);
  await emit(page, 1);
  await expect(getOutput(page, 'right')).toHaveText('1;');

  await reload(page);
  await chooseInMenu(card(page, 'left'), 'Connect');
  await expect(wires).toBeVisible();
  await chooseInMenu(card(page, 'right'), 'Remove');
  await expect(wires).toHaveCount(0);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(card(page, 'right')).toHaveAttribute('data-state', 'running');
  await page.getByRole('button', { name: 'Done' }).click();
  await emit(page, 2);
  await expect(getOutput(page, 'right')).toHaveText('2;');

  const other = await page.context().newPage();
  await open(other, site);
  await chooseInMenu(card(other, 'left'), 'Connect');
  await page.bringToFront();
  await chooseInMenu(card(page, 'right'), 'Connect');
  const panel = page.getByRole('region', { name: 'Wires' });
  await expect(panel).toBeFocused();
  for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(panel.getByRole('status')).toHaveText('Connected right: Out to left: In.');
  await expect(other.locator('.ds-wire')).toHaveCount(2);
  await other.close();

  await emit(page, 100);
  await expect(page.getByRole('alert')).toContainText('is part of a loop');
  await expect(getOutput(page, 'right')).toContainText('130;');
  await expect(getOutput(page, 'right')).not.toContainText('132;');

  // At 200% zoom, the panel is beside the cards.
  await page.setViewportSize({ width: 640, height: 400 });
  await expect(async () => {
    const [{ x, width }, left] = [await panel.boundingBox(), await card(page, 'left').boundingBox()];
    expect(x + width).toBeLessThanOrEqual(left.x);
    expect(left.x + left.width).toBeLessThanOrEqual(640);
  }).toPass();

  await panel.getByRole('button', { name: 'Remove the wire from right: Out to left: In' }).press('Enter');
  await expect(wires).toHaveCount(1);
  await socket('left: In').press('Enter');
  await socket('right: Out').press('Enter');
  await expect(wires).toHaveCount(2);
  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
});
