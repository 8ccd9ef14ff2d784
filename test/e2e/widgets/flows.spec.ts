import { mockOpenMeteo, OPEN_METEO_URL } from '../../../scripts/previews/open-meteo.ts';
import { NOW, REGION } from '../../../scripts/previews/samples.ts';
import { card, expect, expectAccessible, getSandboxFrame, inside, open, reload, test } from '../harness.ts';
import { enter, installWidget } from './collection.ts';

test.use({ ...REGION, viewport: { width: 1440, height: 1200 } });

async function chooseInMenu(page, slug, name) {
  await card(page, slug).getByRole('button', { name: 'Options' }).press('Enter');
  await page.getByRole('menuitem', { name }).click();
}

test('the pomodoro shows a to-do and survives a sleep, and the chart plots it and the habit tracker', async ({
  page,
  site,
}) => {
  await page.clock.setSystemTime(NOW);
  await open(page, site);
  const todo = await installWidget(page, 'todo');
  const timer = await installWidget(page, 'pomodoro');
  await enter(todo.getByLabel('New to-do'), 'Write the report');
  await expect(timer.getByText('Write the report')).toBeVisible();
  await timer.getByRole('button', { name: 'Start' }).press('Enter');
  await expect(timer.getByRole('button', { name: 'Pause' })).toBeVisible();

  const habits = await installWidget(page, 'habit-tracker');
  const chart = await installWidget(page, 'chart');
  await chooseInMenu(page, 'chart', 'Connect');
  const wires = page.getByRole('region', { name: 'Wires' });
  for (const output of ['Focus minutes by day', 'Habits done by day']) {
    const from = wires.getByRole('combobox', { name: 'From' });
    await from.selectOption(await from.getByRole('option', { name: output }).getAttribute('value'));
    await wires.getByRole('button', { name: 'Add wire' }).click();
    await expect(wires.getByRole('listitem').filter({ hasText: output })).toContainText('Series');
  }
  await wires.getByRole('button', { name: 'Done', exact: true }).click();
  const focus = chart.getByRole('slider', { name: 'Focus' });
  await expect(focus).toHaveAttribute('aria-valuetext', '0 min 17 Jun');

  await enter(habits.getByLabel('New habit'), 'Read');
  await habits.getByRole('checkbox', { name: 'Read, Wednesday 17 June' }).press('Space');
  await expect(chart.getByRole('slider', { name: 'Habits' })).toHaveAttribute(
    'aria-valuetext',
    '1 done 17 Jun',
  );

  await page.clock.setSystemTime(NOW + 3 * 3_600_000);
  await expect(page.getByText('Focus is over').first()).toBeVisible();
  await expect(focus).toHaveAttribute('aria-valuetext', '25 min 17 Jun');

  await reload(page);
  await expect(timer.getByRole('heading')).toHaveText('Break');
  await expect(focus).toHaveAttribute('aria-valuetext', '25 min 17 Jun');
  await timer.getByRole('button', { name: 'Skip' }).click();
  await expect(timer.getByText('Write the report')).toBeVisible();
  await focus.press('ArrowLeft');
  await expect(focus).toHaveAttribute('aria-valuetext', '0 min 16 Jun');
});

test('a note is shared across tabs and fullscreen, and a second card has its own', async ({
  desktop: page,
  site,
}) => {
  const note = (await installWidget(page, 'sticky-note')).getByLabel('Note', { exact: true });
  const other = await page.context().newPage();
  await open(other, site);
  const otherNote = inside(card(other, 'sticky-note')).getByLabel('Note', { exact: true });
  await otherNote.fill('Milk');
  await expect(note).toHaveValue('Milk');
  await other.close();

  await inside(card(page, 'sticky-note')).getByRole('button', { name: 'Open fullscreen' }).click();
  const dialog = page.getByRole('dialog', { name: 'Sticky Note' });
  const full = inside(dialog);
  await full.getByRole('textbox').press('Control+Enter');
  await expect(note).toHaveValue('');
  await expectAccessible(await getSandboxFrame(dialog));

  await full.getByRole('button', { name: 'Milk' }).press('Enter');
  await expect(note).toHaveValue('Milk');
  await dialog.getByRole('button', { name: 'Back' }).click();
  await expect(dialog).toBeHidden();

  await chooseInMenu(page, 'sticky-note', 'Add another');
  const secondNote = inside(card(page, 'sticky-note', 1)).getByRole('textbox');
  await secondNote.fill('Eggs');
  await note.pressSequentially('!');
  await expect(note).toHaveValue(/!/);
  const typed = await note.inputValue();
  await reload(page);
  await expect(note).toHaveValue(typed);
  await expect(secondNote).toHaveValue('Eggs');
});

test('the weather finds a place, keeps its forecast offline, and recovers', async ({ desktop: page }) => {
  await mockOpenMeteo(page, Date.now());
  const weather = await installWidget(page, 'weather');
  const frame = await getSandboxFrame(card(page, 'weather'));
  await enter(weather.getByLabel('Town or postcode'), 'Lisb');
  await expect(weather.getByRole('button', { name: 'Lisbon Portugal' })).toBeFocused();
  await expectAccessible(frame);
  await page.keyboard.press('Enter');
  await expect(weather.locator('.temperature')).toHaveText('22°');

  const abortAsOffline = (route) => route.abort('internetdisconnected');
  await page.route(OPEN_METEO_URL, abortAsOffline);
  await chooseInMenu(page, 'weather', 'Refresh');
  await expect(weather.locator('.problem')).toContainText(/(offline|cannot be reached)\. As of/);
  await expect(weather.locator('.temperature')).toHaveText('22°');
  await expectAccessible(frame);
  await page.unroute(OPEN_METEO_URL, abortAsOffline);
  await weather.getByRole('button', { name: 'Retry' }).click();
  await expect(weather.getByRole('list', { name: 'Next hours' })).toBeVisible();
});

test('the clock is set up in its own view, and a countdown that ends with the page closed is announced later', async ({
  page,
  site,
}) => {
  await page.clock.setSystemTime(NOW);
  await open(page, site);
  const countdown = await installWidget(page, 'countdown');
  await countdown.getByRole('button', { name: 'Change the countdown' }).click();
  await countdown.getByLabel('Date and time').fill('2026-06-18T09:00');
  await expectAccessible(await getSandboxFrame(card(page, 'countdown')));
  await enter(countdown.getByLabel('Occasion'), 'Ferry');
  await expect(countdown.getByRole('timer')).toContainText('22 hours');
  const clock = await installWidget(page, 'world-clock');

  await clock.getByRole('button', { name: 'Edit' }).click();
  const dialog = page.getByRole('dialog');
  await enter(inside(dialog).getByLabel('Add a city'), 'Mumbai');
  await expect(clock.getByRole('listitem').last()).toContainText('+5:30');
  await expectAccessible(await getSandboxFrame(dialog));

  await page.goto('about:blank');
  await page.clock.setSystemTime(NOW + 3 * 86_400_000);
  await open(page, site);
  await expect(page.getByText('Ferry — The wait is over.').first()).toBeVisible();
  await expect(countdown.getByRole('timer')).toHaveText('2 days ago');
});

test('a bookmark that is added from the palette opens in a new tab', async ({ desktop: page, site }) => {
  const bookmarks = await installWidget(page, 'bookmarks');
  await page.keyboard.press('Control+k');
  const palette = page.getByRole('dialog', { name: 'Command palette' });
  await palette.getByRole('combobox').fill('Add a bookmark');
  await expect(palette.getByRole('option').first()).toContainText('Add a bookmark');
  // This is how Safari reports the Enter that ends an input method's composition. It chooses nothing.
  const isIgnored = await palette
    .getByRole('combobox')
    .evaluate((input) =>
      input.dispatchEvent(
        new KeyboardEvent('keydown', { key: 'Enter', keyCode: 229, bubbles: true, cancelable: true }),
      ),
    );
  expect(isIgnored).toBe(true);
  await palette.getByRole('combobox').press('Enter');
  await palette.getByLabel('Name').fill('Catalog');
  await enter(palette.getByLabel('Address'), `${site}catalog/v1/`);
  await expect(palette).toBeHidden();
  const opened = page.context().waitForEvent('page');
  await bookmarks.getByRole('link', { name: 'Catalog' }).press('Enter');
  await expect(await opened).toHaveURL(`${site}catalog/v1/`);
});

test('the calendar takes an event for each Enter, and its arrow keys follow a right-to-left layout', async ({
  desktop: page,
}) => {
  const calendar = await installWidget(page, 'calendar');
  await calendar.getByLabel('New event on').click();
  await page.keyboard.type('Dinner 7pm\nDentist 4pm\n');
  await expect(calendar.getByLabel('Event 1 on')).toHaveValue('Dentist 4pm');
  await expect(calendar.getByLabel('Event 2 on')).toHaveValue('Dinner 7pm');
  await expect(calendar.getByLabel('New event on')).toBeFocused();
  await expect(calendar.getByLabel('New event on')).toHaveValue('');
  // An event keeps its place while it is edited, and is sorted again afterwards.
  await calendar.getByLabel('Event 1 on').click();
  await calendar.getByLabel('Event 1 on').fill('Dentist 8pm');
  await expect(calendar.getByLabel('Event 1 on')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(calendar.getByRole('listitem')).toHaveText([/Dinner19:00/, /Dentist20:00/]);

  const more = calendar.getByRole('button', { name: /more ↓|Back to top/ });
  await expect(more).toBeHidden();
  await page.keyboard.type('Film 9pm\nBed 11pm\nBins\n');
  await expect(more).toHaveText(/^\d more ↓$/);
  await more.click();
  await expect(calendar.getByRole('listitem').last()).toBeInViewport();
  await expect(more).toHaveText('Back to top ↑');

  await calendar.locator('html').evaluate((html) => html.setAttribute('dir', 'rtl'));
  const selected = calendar.getByRole('gridcell', { selected: true });
  await selected.press('Home');
  await selected.press('ArrowLeft');
  await expect(selected).toHaveAccessibleName(/^Tuesday/);
});

test('a to-do wraps, links, takes a date by typing or picking, and repeats', async ({ page, site }) => {
  await page.clock.setSystemTime(NOW);
  await open(page, site);
  const todo = await installWidget(page, 'todo');
  await enter(
    todo.getByLabel('New to-do'),
    `Read every page of the whole catalog at ${site}catalog/v1/ tomorrow`,
  );
  const text = todo.locator('.text');
  await expect(todo.locator('.due')).toHaveText('Tomorrow');
  expect(
    await text.evaluate((line) => [line.clientHeight > 30, line.scrollWidth - line.clientWidth]),
  ).toEqual([true, 0]);

  await text.click({ position: { x: 5, y: 5 } });
  await todo.getByLabel('Due date').fill('2026-06-15');
  await todo.getByLabel('Repeat').selectOption('Every week');
  await expectAccessible(await getSandboxFrame(card(page, 'todo')));
  await todo.getByRole('button', { name: 'Done' }).click();
  await expect(todo.locator('.due')).toHaveText('Overdue · 15 Jun · Every week');
  await todo.getByRole('checkbox').click();
  await expect(todo.locator('.due')).toHaveText('Monday · Every week');

  const opened = page.context().waitForEvent('page');
  await todo.getByRole('link').click({ position: { x: 5, y: 5 } });
  await expect(await opened).toHaveURL(`${site}catalog/v1/`);
});

test('bookmarks are imported from a file, and those that do not fit are counted', async ({
  desktop: page,
}) => {
  const bookmarks = await installWidget(page, 'bookmarks');
  const links = Array.from(
    { length: 2000 },
    (_, n) => `<DT><A HREF="https://example.org/${n}">Page ${n}</A>`,
  );
  const html = `<DL>${links.splice(0, 12).join('')}<DT><H3>Archive</H3><DL>${links.join('')}</DL></DL>`;
  const chooser = page.waitForEvent('filechooser');
  await bookmarks.getByRole('button', { name: 'Import…' }).click();
  await (await chooser).setFiles({
    name: 'bookmarks.html',
    mimeType: 'text/html',
    buffer: Buffer.from(html),
  });
  await expect(page.getByText('Imported 2,000 bookmarks.').first()).toBeVisible();
  await bookmarks.getByRole('button', { name: '3 more' }).click();
  await expect(bookmarks.getByRole('button', { name: 'Back to top' })).toBeVisible();
  await expectAccessible(await getSandboxFrame(card(page, 'bookmarks')));

  await reload(page);
  await bookmarks.getByLabel('Group', { exact: true }).selectOption('Archive');
  await expect(bookmarks.getByRole('button', { name: '1,979 more' })).toBeVisible();
});

test('a reminder that was missed is told in one of two tabs', async ({ page, site, context }) => {
  await context.clock.setSystemTime(NOW);
  await open(page, site);
  await enter((await installWidget(page, 'calendar')).getByLabel('New event on'), 'Dentist 4pm');
  await page.goto('about:blank');
  await context.clock.setSystemTime(NOW + 8 * 3_600_000);
  const tabs = [page, await context.newPage()];
  await Promise.all(tabs.map((tab) => open(tab, site)));
  const countTold = async () => {
    const told = tabs.map((tab) => tab.getByText('While you were away — Dentist, 16:00').first().isVisible());
    return (await Promise.all(told)).filter(Boolean).length;
  };
  await expect.poll(countTold, { timeout: 15_000 }).toBe(1);
});

test('the pomodoro rings after a reload, without a click in its own frame', async ({ page, site }) => {
  await page.clock.setSystemTime(NOW);
  await open(page, site);
  const timer = await installWidget(page, 'pomodoro');
  await timer.getByRole('button', { name: 'Start' }).click();
  await expect(timer.getByRole('button', { name: 'Pause' })).toBeVisible();
  await reload(page);
  await timer.locator('html').evaluate((html) => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (time) {
      html.dataset.audio = this.context.state;
      start.call(this, time);
    };
  });
  await page.mouse.click(600, 900);
  await page.clock.setSystemTime(NOW + 26 * 60_000);
  await expect(timer.locator('html')).toHaveAttribute('data-audio', 'running');
});
