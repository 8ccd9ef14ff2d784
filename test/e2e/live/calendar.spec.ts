import { NOW, REGION } from '../../../scripts/previews/samples.ts';
import { event, ics } from '../../widgets/calendar-ics.ts';
import { card, expect, expectAccessible, getSandboxFrame, open, reload, wrapped } from '../harness.ts';
import { button } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { chooseInMenu } from '../services/probe.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

test.use(REGION);

test('a calendar behind a login is subscribed to, and stays when its server is down', async ({
  page,
  startServer,
  startSource,
}) => {
  const body = ics(
    'X-WR-CALNAME:Work',
    event(
      'UID:1 | SUMMARY:\x93Caf\xe9\x94 | LOCATION:Room 2 | DTSTART;TZID=W. Europe Standard Time:20200101T160000 | RRULE:FREQ=DAILY',
    ),
    event('UID:2 | SUMMARY:Runaway | DTSTART:20200101T000000 | RRULE:FREQ=SECONDLY'),
  );
  const source = await startSource(({ headers }, response) => {
    response.setHeader('Content-Type', 'text/html');
    const isKnown = headers.authorization === `Basic ${btoa('ana:open sesame')}`;
    response.end(isKnown ? Buffer.from(body, 'latin1') : '<!doctype html><form>Sign in</form>');
  });
  const server = await startServer(['--allow-origin', source.origin]);
  await page.clock.setFixedTime(NOW);
  await open(page, server.url);
  await pair(server, page);
  const before = await installWidget(page, 'calendar');
  await button(before, 'Calendars').click();
  await button(before, 'Subscribe…').click();
  await button(page, 'Add to Subscriptions').click();
  await page.getByLabel('Address').fill(`webcal://127.0.0.1:${source.port}/work.ics`);
  await button(page, 'Save').click();

  const calendar = wrapped(card(page, 'calendar'));
  await calendar.getByRole('button', { name: /^Cannot load/ }).click();
  await expect(calendar.getByText('It is a web page')).toBeVisible();
  await button(calendar, 'Settings').click();
  await page.getByLabel('Login').fill('ana:open sesame');
  await button(page, 'Save').click();
  await expect(calendar.getByText('“Runaway” is shown only once')).toBeVisible();
  await expectAccessible(await getSandboxFrame(card(page, 'calendar')));
  await button(calendar, 'Done').click();
  await expect(calendar.locator('summary')).toHaveText('“Café”14:00');
  await calendar.locator('summary').press('Enter');
  await expect(calendar.getByText('Room 2 · Work')).toBeVisible();

  const { length } = source.requests;
  await chooseInMenu(card(page, 'calendar'), 'Refresh');
  await expect.poll(() => source.requests.length).toBe(length + 1);
  await source.stop();
  await reload(page);
  await expect(calendar.getByRole('button', { name: /^As of/ })).toBeVisible();
  await button(calendar, 'Next month').click();
  await expect(calendar.locator('summary')).toHaveText('“Café”14:00');
});

test('a file of 5,000 events is imported once, outlasts a reload, and is removed', async ({ page, site }) => {
  const days = Array.from({ length: 5000 }, (_, index) => new Date(NOW + (index - 2500) * 86_400_000));
  const events = days.map((day, index) =>
    event(
      `UID:${index} | SUMMARY:Day ${index} | DTSTART:${day.toISOString().slice(0, 10).replaceAll('-', '')}`,
    ),
  );
  await page.clock.setFixedTime(NOW);
  await open(page, site);
  const calendar = await installWidget(page, 'calendar');
  await button(calendar, 'Calendars').click();
  for (const outcome of ['Imported 5,000 events.', '“Days” was here already.']) {
    const chooser = page.waitForEvent('filechooser');
    await button(calendar, 'Import…').click();
    await (await chooser).setFiles({
      name: 'Days.ics',
      mimeType: 'text/calendar',
      buffer: Buffer.from(ics(...events)),
    });
    await expect(calendar.getByText(outcome)).toBeVisible();
  }

  await reload(page);
  await expect(calendar.locator('summary')).toHaveText('Day 2500');
  await calendar.getByRole('gridcell', { selected: true }).press('PageDown');
  await expect(calendar.locator('summary')).toHaveText('Day 2530');
  await button(calendar, 'Calendars').click();
  await button(calendar, 'Remove Days').click();
  await page.keyboard.press('Escape');
  await expect(button(calendar, 'Calendars')).toBeFocused();
  await expect(calendar.getByRole('listitem')).toHaveCount(0);
});
