import { addWidget, COUNTER, card, expect, install, open, reload, test, widgetFile } from '../harness.ts';

test('an endless loop is stopped and identified, and its neighbours come back', async ({
  desktop: page,
  site,
}) => {
  const neighbour = await addWidget(page, widgetFile('neighbour', `setInterval(() => {}, 50); ${COUNTER}`));
  await neighbour.getByRole('button').click();
  await install(page, await widgetFile('looper', 'setTimeout(() => { for (;;); }, 300);'));
  await page.evaluate(() => window.deskshop.use('looper'));

  await expect(card(page, 'looper')).toContainText('stopped responding', { timeout: 40_000 });
  await expect(card(page, 'neighbour')).toHaveAttribute('data-state', 'running');
  await neighbour.getByRole('button', { name: 'Count 1' }).click();
  await expect(neighbour.getByRole('button')).toHaveText('Count 2');

  await reload(page);
  await expect(card(page, 'looper')).toContainText('not started again');
  await expect(neighbour.getByRole('button')).toHaveText('Count 2');

  await open(page, `${site}?safe`);
  await expect(card(page, 'neighbour')).toBeVisible();
  expect(page.frames()).toHaveLength(1);
});

test('a loop that cannot be attributed at first is identified the second time', async ({ desktop: page }) => {
  const body = 'const { port1, port2 } = new MessageChannel(); port1.onmessage = () => { for (;;); };';
  await addWidget(page, widgetFile('neighbour', COUNTER));
  // Many hops, so that the task which set the timer is well over.
  const late = `${body} const hop = new MessageChannel(); let left = 200;
    hop.port1.onmessage = () => (left-- ? hop.port2 : port2).postMessage(0); setTimeout(() => hop.port2.postMessage(0), 500);`;
  await install(page, await widgetFile('looper', late));
  await page.evaluate(() => window.deskshop.use('looper'));
  await expect(card(page, 'looper')).toContainText('stopped responding', { timeout: 60_000 });
  await expect(card(page, 'neighbour')).toHaveAttribute('data-state', 'running');
});
