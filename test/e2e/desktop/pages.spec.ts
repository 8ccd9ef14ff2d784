import {
  card,
  expect,
  expectAccessible,
  getSandboxFrame,
  inside,
  install,
  reload,
  test,
} from '../harness.ts';
import { addProbe, chooseInPalette, getOutput, run } from '../services/probe.ts';
import {
  addPage,
  chooseInMenu,
  createStampedWidget,
  drag,
  expectBox,
  getButton,
  getCentre,
  getTab,
  swipe,
} from './cards.ts';

async function dragToTab(cardLocator, name) {
  const handle = getButton(cardLocator, 'Move');
  const [from, to] = [await getCentre(handle), await getCentre(getTab(cardLocator.page(), name))];
  await drag(handle, to.x - from.x, to.y - from.y);
}

test('pages are added, renamed, reordered and deleted, and cards move between them', async ({ desktop }) => {
  const tabs = desktop.getByRole('tab');
  await addProbe(desktop, 'note', {}, 'say(Math.random());');
  const note = card(desktop, 'note');
  const frame = await getSandboxFrame(note);
  const stamp = await getOutput(desktop, 'note').textContent();

  await addPage(desktop, 'Work');
  await expect(desktop.getByRole('heading', { name: 'Nothing on this page yet' })).toBeVisible();
  await expect(note).toBeHidden();
  await expect(getButton(desktop, 'Move')).toHaveCount(0);
  await expect.poll(() => frame.evaluate(() => window.ctx.visible.get())).toBe(false);
  await expectAccessible(desktop);
  await addPage(desktop, 'Trips');

  await test.step('by keyboard', async () => {
    await getTab(desktop, 'Trips').press('F2');
    await expect(desktop.getByLabel('Page name')).toBeFocused();
    await expectAccessible(desktop);
    await desktop.keyboard.type('<b>Travel\n');
    await getTab(desktop, '<b>Travel').press('Shift+ArrowLeft');
    await expect(tabs).toHaveText(['Home', '<b>Travel', 'Work']);
    await expect(getTab(desktop, '<b>Travel')).toBeFocused();
    await desktop.keyboard.press('ArrowRight');
    await expect(desktop.getByRole('tab', { selected: true })).toHaveText('Work');
    await desktop.keyboard.press('Alt+Shift+Digit1');
    await expect(note).toBeVisible();
    await expect.poll(() => frame.evaluate(() => window.ctx.visible.get())).toBe(true);
  });

  await dragToTab(note, 'Work');
  await expect(note).toBeHidden();
  await drag(getTab(desktop, 'Work'), -200, 0);
  await expect(tabs).toHaveText(['Work', 'Home', '<b>Travel']);
  await chooseInPalette(desktop, 'Go to Work');
  await chooseInMenu(note, 'Move to page');
  await desktop.getByRole('menuitem', { name: 'Home' }).click();
  await expect(note).toBeHidden();
  await desktop.keyboard.press('Control+z');
  await expect(note).toBeVisible();
  await expect(getOutput(desktop, 'note')).toHaveText(stamp);

  await getTab(desktop, 'Work').click({ button: 'right' });
  await desktop.getByRole('menuitem', { name: 'Delete page' }).click();
  await expect(note).toHaveCount(0);
  await desktop
    .getByRole('status')
    .filter({ hasText: 'Work deleted, with 1 card' })
    .getByText('Undo')
    .click();
  await expect(note).toBeVisible();
  await reload(desktop);
  await expect(tabs).toHaveText(['Work', 'Home', '<b>Travel']);
  await expect(note).toBeVisible();
});

test('a card on an unseen page starts only for an alarm, a wire, a command or a search', async ({
  desktop,
}) => {
  const port = [{ id: 'value', label: 'Value', type: 'number' }];
  await addProbe(desktop, 'idle', {});
  await addProbe(desktop, 'alarm', { permissions: ['notifications'] }, 'say(ctx.visible.get());');
  await addProbe(desktop, 'source', { outputs: port });
  await addProbe(
    desktop,
    'dice',
    { commands: [{ id: 'roll', title: 'Roll the dice' }] },
    `ctx.onCommand('roll', () => 'Six');`,
  );
  await addProbe(
    desktop,
    'list',
    { searchable: true },
    `ctx.search.onQuery((query) => query === 'Oat milk' ? [{ title: query }] : []);`,
  );
  await addPage(desktop, 'Work');
  await addProbe(desktop, 'gauge', { inputs: port }, `ctx.ports.on('value', say);`);
  await chooseInMenu(card(desktop, 'gauge'), 'Connect');
  await getButton(desktop, 'Add wire').click();
  await expect(desktop.getByRole('listitem')).toContainText('source: Value (on Home)');

  await reload(desktop);
  await expect(card(desktop, 'gauge')).toHaveAttribute('data-state', 'running');
  await run(desktop, 'source', (ctx) => ctx.ports.emit('value', 7));
  await expect(getOutput(desktop, 'gauge')).toHaveText('7;');
  await expect(getOutput(desktop, 'alarm')).toHaveText('false;');
  await expect(desktop.locator('iframe')).toHaveCount(3);

  await chooseInPalette(desktop, 'Roll the dice');
  await expect(desktop.getByRole('dialog')).toContainText('Six');
  await desktop.keyboard.press('Escape');
  await expect(card(desktop, 'idle')).toHaveCount(0);

  await getButton(desktop, 'Command palette').click();
  await desktop.getByRole('combobox').fill('Oat milk');
  await desktop.getByRole('option', { name: /^Oat milk/ }).click();
  await expect(card(desktop, 'list')).toBeVisible();
  await getTab(desktop, 'Work').click();
  await chooseInPalette(desktop, 'Connect source');
  await expect(card(desktop, 'source')).toBeVisible();
  await expect(card(desktop, 'idle')).toHaveAttribute('data-state', 'running');
});

test.describe('20 cards on three pages', () => {
  test.use({ hasTouch: true, viewport: { width: 1440, height: 900 } });
  const PAGES = { Home: 8, Work: 7, Travel: 5 };
  const SIZES = { small: [168, 168], medium: [360, 168], large: [360, 360] };
  const ORDER = ['medium', 'small', 'small', 'large', 'medium', 'small', 'medium', 'small'];

  const getCards = (page) => page.locator('[data-card-id]:visible');

  /** Returns every page's boxes by card id, after checking that none overlap or leave the screen. */
  async function readPages(page) {
    const pages = {};
    for (const name of Object.keys(PAGES)) {
      await getTab(page, name).click();
      await expect(getCards(page)).toHaveCount(PAGES[name]);
      const boxes = await getCards(page).evaluateAll((cards) =>
        cards.map((each) => {
          const { left, right, top, bottom } = each.getBoundingClientRect();
          const { scrollTop } = each.closest('.ds-board');
          return { id: each.dataset.cardId, left, right, top: top + scrollTop, bottom: bottom + scrollTop };
        }),
      );
      const overlaps = (a, b) =>
        a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      expect(boxes.filter((a) => boxes.some((b) => overlaps(a, b)))).toEqual([]);
      expect(boxes.filter(({ left, right }) => left < 0 || right > page.viewportSize().width)).toEqual([]);
      pages[name] = Object.fromEntries(boxes.map((box) => [box.id, box]));
    }
    return pages;
  }

  test('are where they were put after a reload, at 1440 px and at 390 px', async ({ desktop }) => {
    for (const [slug, [defaultWidth, defaultHeight]] of Object.entries(SIZES)) {
      await install(desktop, await createStampedWidget(slug, { defaultWidth, defaultHeight, minWidth: 168 }));
    }
    for (const [name, count] of Object.entries(PAGES)) {
      if (name !== 'Home') await addPage(desktop, name);
      // The last page gets its fifth card from the second.
      const added = count + ({ Work: 1, Travel: -1 }[name] ?? 0);
      await desktop.evaluate((slugs) => Promise.all(slugs.map(window.deskshop.use)), ORDER.slice(0, added));
      const [medium, small, , large] = [0, 1, 2, 3].map((index) => getCards(desktop).nth(index));
      await expect(getCards(desktop)).toHaveCount(added);
      await drag(getButton(large, 'Move'), -1032, -96);
      await expectBox(large, { x: 24, y: 360 });
      await drag(getButton(small, 'Move'), -1220, -190);
      await expectBox(small, { x: 24, y: 72 });
      await drag(getButton(small, 'Resize'), 190, 0);
      await expectBox(small, { x: 24, width: 360 });
      await drag(getButton(medium, 'Move'), -1020, 10);
      await expectBox(medium, { x: 24, y: 72 });
    }
    await getTab(desktop, 'Work').click();
    await dragToTab(getCards(desktop).last(), 'Travel');
    const wide = await readPages(desktop);

    await desktop.setViewportSize({ width: 390, height: 844 });
    const unarranged = await readPages(desktop);
    for (const name of Object.keys(PAGES)) {
      await getTab(desktop, name).tap();
      const medium = desktop.locator('[data-slug="medium"]:visible').first();
      const { y } = await medium.boundingBox();
      await swipe(getButton(medium, 'Move'), 0, 192);
      await expectBox(medium, { y: y + 192 });
      await swipe(getButton(medium, 'Resize'), -180, 0);
      await expectBox(medium, { x: 16, width: 171 });
      await swipe(getButton(medium, 'Move'), 180, 0);
      await expectBox(medium, { x: 203, y: y + 192 });
    }
    const narrow = await readPages(desktop);
    expect(narrow).not.toEqual(unarranged);

    await reload(desktop);
    expect(await readPages(desktop)).toEqual(narrow);
    await expectAccessible(desktop);
    await desktop.setViewportSize({ width: 1440, height: 900 });
    await reload(desktop);
    expect(await readPages(desktop)).toEqual(wide);
    await expect(desktop.locator('[data-card-id][data-state="running"]')).toHaveCount(20);
    await expect(inside(getCards(desktop).first()).getByRole('status')).toBeVisible();
    await expectAccessible(desktop);
  });
});
