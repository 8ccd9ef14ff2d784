import { startMockModel } from '../../server/assistant/mock-model.ts';
import { startSource } from '../../server/source.ts';
import { expect, expectAccessible } from '../harness.ts';
import { button, callApi, createPairingLink, dialog, test } from '../server/account-helpers.ts';

test('a job is made in a form, tried, stopped and started by its webhook, and a proposal is edited and applied', async ({
  startServer,
  openDevice,
}) => {
  let isHeld = false;
  const site = await startSource(
    (_request, response) => isHeld || response.end('{"rates":[{"price":"<b>12.5</b>"}]}'),
  );
  const model = await startMockModel();
  try {
    const server = await startServer(['--allow-origin', site.origin], model.env);
    const page = await openDevice(await createPairingLink(server), { timezoneId: 'Asia/Tokyo' });
    const shop = dialog(page, 'Shop');
    const region = (name) => shop.getByRole('region', { name, exact: true });
    const field = (name) => page.getByLabel(name, { exact: true });
    await button(page, 'Shop').click();
    await button(shop, 'Extensions').click();
    await button(shop, 'New extension').click();
    await page.getByRole('button', { name: /^Job/ }).click();
    await field('Name').fill('Gold price');
    await field('Address').fill(site.origin);
    await field('Part to keep').fill('rates.0.price');
    await field('Notify me').selectOption('changed');
    await field('Time zone').fill('Mars');
    await button(page, 'Create').click();
    await expect(page.getByRole('alert')).toContainText('"Mars" is not a time zone');
    await field('Time zone').fill('Asia/Tokyo');
    await button(page, 'Create').click();
    await expect(region('What it does')).toContainText(
      /At 08:00 every day \(Asia\/Tokyo\).*Next run:.*8:00.*Notifies you/,
    );

    const latest = region('Runs').getByRole('listitem').first();
    await button(shop, 'Dry run').click();
    await expect(latest).toContainText(/Succeeded.*<b>12\.5<\/b>.*Would notify you/);
    isHeld = true;
    await button(shop, 'Run now').click();
    await expect(latest).toContainText(/Running.*Fetch 127\.0\.0\.1:\d+…/);
    await button(shop, 'Stop').click();
    await expect(latest).toContainText('Stopped');

    isHeld = false;
    await button(shop, 'Edit').click();
    await field('When').selectOption('webhook');
    await button(page, 'Save').click();
    await fetch(await region('Webhook').getByLabel('Address').inputValue(), { method: 'POST' });
    await expect(latest).toContainText(/Succeeded.*By its webhook/);
    await expectAccessible(page);

    const file = '/filesystem/file?path=agents/daemion/system.md';
    await callApi(server, 'PUT', file, { body: { content: 'Be kind.\nAnswer fast.\n' } });
    model.script('Score this file', ['<score>8</score>']);
    model.script('Answer fast.', ['<score>5</score>']);
    model.script('Improve this file', [
      '<title>Ask first</title><content>Be kind.\nAsk <i>first</i>.</content>',
    ]);
    await button(shop, 'Review').click();
    await button(shop, 'Run autoresearch').click();
    await expect(field('File to improve')).toHaveValue('agents/daemion/system.md');
    await button(page, 'Start').click();
    const proposal = shop.getByRole('article', { name: 'Ask first' });
    await expect(proposal.locator('del, ins')).toHaveText(['Answer fast.', 'Ask <i>first</i>.']);
    await expect(region('Briefing')).toContainText(/1 improvement staged.*Waiting for you: 1 proposal/);
    await expectAccessible(page);
    await button(proposal, 'Edit').click();
    await field('New text').fill('Be kind.\nAsk once.\n');
    await button(page, 'Save').click();
    await expect(proposal.locator('ins')).toHaveText('Ask once.');
    await callApi(server, 'PUT', file, { body: { content: 'Changed meanwhile.\n' } });
    await button(proposal, 'Apply').click();
    await expect(proposal.locator('del')).toHaveText('Changed meanwhile.');
    await button(proposal, 'Apply anyway').click();
    await expect(region('Experiments')).toContainText(/No confidence yet.*Kept.*Ask first/);
    expect(await (await callApi(server, 'GET', file)).json()).toEqual({ content: 'Be kind.\nAsk once.\n' });
  } finally {
    await Promise.all([site.stop(), model.stop()]);
  }
});
