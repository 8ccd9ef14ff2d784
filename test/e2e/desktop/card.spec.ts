import { once } from 'node:events';
import { createServer } from 'node:http';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  expectAccessible,
  inside,
  install,
  open,
  reload,
  test,
  widgetFile,
  wrapped,
} from '../harness.ts';
import { answerPrompt, chooseInMenu, expectBox, getButton } from './cards.ts';

test('a first visit shows the welcome, the picker adds cards, and removing one can be undone', async ({
  desktop,
}) => {
  const button = (name) => desktop.getByRole('button', { name });
  await expect(button('Browse widgets')).toBeVisible();
  await expectAccessible(desktop);

  await install(desktop, await widgetFile('other', ''));
  await install(
    desktop,
    await widgetFile('counter', COUNTER, { manifest: { description: 'Tallies clicks' } }),
  );
  await button('Add widget').click();
  await desktop.getByRole('searchbox').fill('tallies');
  await expect(desktop.getByRole('dialog').getByRole('listitem')).toHaveCount(1);
  await expectAccessible(desktop);
  await desktop.keyboard.press('Enter');
  await expect(desktop.getByRole('dialog')).toHaveCount(0);

  const [first, second] = [card(desktop, 'counter'), card(desktop, 'counter', 1)];
  await inside(first).getByText('Count 0').click();
  await chooseInMenu(first, 'Add another');
  await inside(second).getByText('Count 0').dblclick();
  await chooseInMenu(second, 'Large');
  await chooseInMenu(second, 'Remove');
  await expect(second).toHaveCount(0);
  await button('Undo').click();
  await expect(inside(second).getByText('Count 2')).toBeVisible();

  await button('Settings').click();
  await desktop.getByRole('radio', { name: 'Dark' }).click();
  await reload(desktop);
  await expect(desktop.locator('.ds-root')).toHaveAttribute('data-theme', 'dark');
  await expect(inside(first).getByText('Count 1')).toBeVisible();
  await expectBox(second, { width: 360, height: 360 });
  await expectAccessible(desktop);

  await test.step("the card's controls cover none of the widget", async () => {
    const [controls, body] = [await getButton(first, 'Options').boundingBox(), await first.boundingBox()];
    expect(controls.y + controls.height).toBeLessThanOrEqual(body.y);
    expect(await first.locator('.desktop-mode-widgets__card-body').boundingBox()).toEqual(body);
  });
});

test('a mount that hangs or throws blocks no other, and safe mode runs none', async ({ desktop, site }) => {
  const failsOnce = `if (!ctx.storage.get('tried')) { ctx.storage.set('tried', true); throw new Error('No coffee'); }
    container.innerHTML = '<button>Close me</button>';
    container.firstChild.onclick = () => ctx.close();`;
  await install(desktop, await widgetFile('stuck', 'await new Promise(() => {});'));
  await install(desktop, await widgetFile('flaky', failsOnce));
  await desktop.evaluate(() => ['stuck', 'flaky'].map(window.deskshop.use));
  await addWidget(desktop, widgetFile('counter', COUNTER));
  await expect(card(desktop, 'stuck')).not.toHaveAttribute('data-state', 'running');

  const flaky = card(desktop, 'flaky');
  await expect(flaky).toHaveAttribute('data-state', 'failed');
  await expect(flaky).toContainText('No coffee');
  await expect(getButton(flaky, 'Remove')).toBeVisible();
  await getButton(flaky, 'Retry').click();
  await inside(flaky).getByText('Close me').click();
  await expect(flaky).toHaveCount(0);

  await open(desktop, `${site}?safe`);
  await getButton(card(desktop, 'stuck'), 'Remove').click();
  await expect(card(desktop, 'counter')).toContainText('safe mode');
  await expect(desktop.locator('iframe')).toHaveCount(0);
  await expectAccessible(desktop);
  await desktop.getByRole('link', { name: 'Leave safe mode' }).click();
  await expect(card(desktop, 'counter')).toHaveAttribute('data-state', 'running');
  await expect(card(desktop, 'stuck')).toHaveCount(0);
});

test('pausing a busy widget removes its frame, keeps what it saves, and persists across a reload', async ({
  desktop,
}) => {
  const busy = `container.textContent = 'Stopped ' + (ctx.storage.get('stops') ?? 0) + ' times';
    const spin = () => requestAnimationFrame(spin);
    spin();
    return () => ctx.storage.set('stops', (ctx.storage.get('stops') ?? 0) + 1);`;
  await addWidget(desktop, widgetFile('busy', busy));
  const busyCard = card(desktop, 'busy');

  await chooseInMenu(busyCard, 'Pause');
  await expect(desktop.locator('iframe')).toHaveCount(0);
  await reload(desktop);
  await expect(busyCard).toHaveAttribute('data-state', 'paused');
  await getButton(busyCard, 'Resume').click();
  await expect(inside(busyCard).getByText('Stopped 1 times')).toBeVisible();

  await chooseInMenu(busyCard, 'Remove');
  await desktop.getByRole('button', { name: 'Undo' }).click();
  await expect(inside(busyCard).getByText('Stopped 2 times')).toBeVisible();
});

test('a card names the origin that its widget was denied, and can allow it', async ({ desktop }) => {
  const server = createServer((_, response) =>
    response.setHeader('Access-Control-Allow-Origin', '*').end('Sunny'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  try {
    const body = `container.textContent = await fetch('${origin}').then((reply) => reply.text(), () => 'Unknown');`;
    const widget = await addWidget(desktop, widgetFile('weather', body));
    const weather = card(desktop, 'weather');
    const badge = weather.getByRole('button', { name: 'weather needs permission' });
    const [badgeBox, cardBox] = [await badge.boundingBox(), await weather.boundingBox()];
    expect(badgeBox.y + badgeBox.height).toBeLessThanOrEqual(cardBox.y);
    expect(await weather.locator('iframe').boundingBox()).toEqual(cardBox);
    await expectAccessible(desktop);
    await badge.click();
    await expect(desktop.getByRole('dialog')).toContainText(origin);
    await expectAccessible(desktop);
    await getButton(desktop, 'Ignore').click();
    await expect(badge).toHaveCount(0);

    await reload(desktop);
    await expect(widget.getByText('Unknown')).toBeVisible();
    await chooseInMenu(weather, 'Show blocked requests');
    await answerPrompt(weather, 'Allow');
    await expect(wrapped(weather).getByText('Sunny')).toBeVisible();
    await expect(badge).toHaveCount(0);
  } finally {
    server.close();
  }
});

test('Ctrl+Z undoes a removal, whatever other toasts call their buttons', async ({ desktop }) => {
  await addWidget(desktop, widgetFile('note', ''));
  await chooseInMenu(card(desktop, 'note'), 'Remove');
  await desktop.evaluate(() => window.deskshop.toast('Sent', { action: { label: 'Undo', run() {} } }));
  await desktop.locator('.ds-board').press('Control+z');
  await expect(card(desktop, 'note')).toHaveAttribute('data-state', 'running');
});
