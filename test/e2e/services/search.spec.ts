import { buildSource, openSource } from '../../../src/cli/source/build.ts';
import {
  addWidget,
  card,
  expect,
  expectAccessible,
  inside,
  install,
  reload,
  test,
  widgetFile,
} from '../harness.ts';
import { enter, installWidget } from '../widgets/collection.ts';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const getSelected = (page) => page.getByRole('option', { selected: true });

async function search(page, query) {
  await page.getByRole('button', { name: 'Command palette' }).click();
  await page.getByRole('combobox', { name: 'Search', exact: true }).fill(query);
}

async function expectEnterToOpen(page, url) {
  const opened = page.context().waitForEvent('page');
  await page.keyboard.press('Enter');
  await expect(await opened).toHaveURL(url);
  await (await opened).close();
}

test('the palette finds a to-do, a bookmark and a sum, and sends the rest to the web', async ({
  desktop: page,
  site,
}) => {
  await search(page, '12*7');
  await expect(getSelected(page)).toHaveText('= 84 Copy');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Copied 84').first()).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('84');

  const todo = await installWidget(page, 'todo');
  for (const text of [...'abcdefghij', 'Buy milk tomorrow']) await enter(todo.getByLabel('New to-do'), text);
  const bookmarks = await installWidget(page, 'bookmarks');
  await bookmarks.getByRole('button', { name: 'Add a site' }).click();
  await bookmarks.getByLabel('Name', { exact: true }).fill('GitHub');
  await enter(bookmarks.getByLabel('Address'), `${site}catalog/v1/`);
  await expect(bookmarks.getByRole('link')).toBeVisible();
  await reload(page);
  await expect(todo.getByText('Buy milk', { exact: true })).not.toBeInViewport();
  await expect(bookmarks.getByRole('link')).toBeVisible();

  await search(page, 'milk');
  await page.getByRole('option', { name: 'Buy milk Tomorrow To-do' }).hover();
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(todo.getByText('Buy milk', { exact: true })).toBeInViewport();

  await search(page, 'github');
  await page.getByRole('option', { name: /^GitHub .* Bookmarks$/ }).hover();
  await expectEnterToOpen(page, `${site}catalog/v1/`);

  await search(page, 'search engine');
  await page.getByRole('option', { name: 'Settings: Search' }).click();
  await page.getByLabel('Search engine', { exact: true }).selectOption('Another…');
  await page.getByLabel('Search address').fill(`${site}catalog/v1/?q=`);
  await expect(page.getByText('Put %s in the address')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Search address').fill(`${site}catalog/v1/?q=%s`);
  await page.keyboard.press('Escape');
  await search(page, 'zebra & co');
  await expectEnterToOpen(page, `${site}catalog/v1/?q=zebra%20%26%20co`);

  await search(page, `${site}catalog/v1/`);
  await expectEnterToOpen(page, `${site}catalog/v1/`);
});

test('a widget with an origin sees queries only once allowed, and its late answer moves nothing', async ({
  desktop: page,
  site,
}) => {
  const body = `
    container.innerHTML = '<output></output>';
    ctx.search.onQuery(async (query) => {
      container.firstChild.append(query + ';');
      await new Promise((resolve) => { window.answer = resolve; });
      return [{ title: '<b>Late</b> ' + query }];
    });`;
  const manifest = { searchable: true, network: [new URL(site).origin] };
  const online = await addWidget(page, widgetFile('online', body, { manifest }));
  await search(page, 'secret');
  await page.getByRole('option', { name: 'Also search online…' }).click();
  await page.getByRole('switch', { name: 'Show searches to online' }).check();
  await expect(online.locator('output')).toHaveText('');
  await page.keyboard.press('Escape');
  await search(page, 'secret');
  await expect(online.locator('output')).toHaveText('secret;');

  await expect(getSelected(page)).toHaveText('Search DuckDuckGo for “secret” Web');
  await online.locator('output').evaluate(() => window.answer());
  await expect(page.getByRole('option').last()).toHaveText('<b>Late</b> secret online');
  await expect(getSelected(page)).toHaveText('Search DuckDuckGo for “secret” Web');
});

test('a note is found while Notebook is closed, and opens in it', async ({ desktop: page }) => {
  const { bytes } = await buildSource(openSource('catalog-sources/apps/notebook'));
  await install(page, { name: 'notebook.wp', buffer: Buffer.from(bytes) });
  await page.evaluate(() => window.deskshop.use('notebook'));
  const appWindow = page.locator('.ds-window');
  const notebook = appWindow.frameLocator('iframe').frameLocator('iframe');
  await notebook.locator('#text').fill('Pack boots');
  await notebook.locator('#new').click();
  await notebook.locator('#text').fill('Something newer');
  await appWindow.getByRole('button', { name: 'Close' }).click();
  await search(page, 'boots');
  await page.getByRole('option', { name: 'Untitled Pack boots Notebook' }).click();
  await expect(notebook.locator('#text')).toHaveValue('Pack boots');
});

test('Ctrl+K opens the palette from one widget after another', async ({ desktop: page }) => {
  const slugs = ['one', 'two'];
  for (const slug of slugs)
    await addWidget(page, widgetFile(slug, `container.innerHTML = '<input aria-label="Text">';`));
  for (const slug of slugs) {
    await inside(card(page, slug)).getByLabel('Text').click();
    await expect(card(page, slug).locator('iframe')).toBeFocused();
    await page.keyboard.press('Control+k');
    await expect(page.getByRole('combobox')).toBeFocused();
    await page.keyboard.press('Escape');
    await expect(page.getByRole('combobox')).toBeHidden();
    await expect(card(page, slug).locator('iframe')).toBeFocused();
  }
});

test('a to-do on a page that has not been shown is found, and shown', async ({ desktop: page }) => {
  const todo = await installWidget(page, 'todo');
  await enter(todo.getByLabel('New to-do'), 'Buy milk');
  await expect(todo.getByRole('checkbox', { name: 'Buy milk' })).toBeVisible();
  await search(page, 'New page');
  await page.getByRole('option', { name: 'New page…' }).click();
  await enter(page.getByRole('dialog').getByRole('textbox'), 'Work');
  await expect(card(page, 'todo')).toBeHidden();
  await reload(page);
  await expect(page.locator('iframe[title="To-do"]')).toHaveCount(0);

  await search(page, 'milk');
  await page.getByRole('option', { name: 'Buy milk To-do' }).click();
  await expect(todo.getByRole('checkbox', { name: 'Buy milk' })).toBeInViewport();
});
