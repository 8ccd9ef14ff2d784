import { fileURLToPath } from 'node:url';
import { startNotesServer } from '../../server/connectors/mcp/http-server.ts';
import {
  addWidget,
  card,
  expect,
  expectAccessible,
  inside,
  reload,
  widgetFile,
  wrapped,
} from '../harness.ts';
import { button, dialog, expectSignedIn, openSettings, submit, test } from '../server/account-helpers.ts';
import { addConnector, installConnector } from './helpers.ts';

const REAL_SERVER = fileURLToPath(
  new URL(
    '../../../node_modules/@modelcontextprotocol/server-basic-vanillajs/dist/index.js',
    import.meta.url,
  ),
);

const COUNTER = `
  const button = container.appendChild(document.createElement('button'));
  button.textContent = 'Count';
  button.onclick = async () => {
    const { notes } = await ctx.calls.call('connector-notes', 'show_notes', { title: '' });
    button.textContent = JSON.stringify(notes);
  };`;

test('an MCP server is added, installed, and used from its card, the palette and a widget', async ({
  startServer,
  openDevice,
}) => {
  const [server, remote] = await Promise.all([startServer(), startNotesServer()]);
  const page = await openDevice(server.getSignInLink());
  await expectSignedIn(page, 'owner');
  await button(await openSettings(page, 'Connectors'), 'Add connector').click();
  const adding = dialog(page, 'Add a connector');
  await submit(adding, { Name: 'notes', Address: remote.url }, 'Add');
  await expect(adding).toContainText('private network');
  await expectAccessible(page);
  await button(adding, 'Allow and add').click();
  await button(page, 'Show').click();
  await installConnector(page, 'connector-notes');
  await button(page, 'Show desktop').click();

  const frame = wrapped(card(page, 'connector-notes'));
  const app = frame.frameLocator('iframe');
  await frame.getByLabel('Title').fill('<i>Mine</i>');
  await button(frame, 'Run').click();
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 0');
  await button(app, 'Add').click();
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 1');
  await button(app, 'Private').click();
  await expect(app.locator('#error')).toContainText('may not be called by the views');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(app.locator('#theme')).toHaveText('dark');

  const question = dialog(page, 'Run “Delete notes”?');
  await button(app, 'Clear').click();
  await button(question, 'Cancel').click();
  await expect(app.locator('#error')).toContainText('was cancelled');
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 1');
  await button(app, 'Clear').click();
  await button(question, 'Run').click();
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 0');

  await page.keyboard.press('Control+k');
  const palette = dialog(page, 'Command palette');
  await palette.getByRole('combobox').fill('Add note');
  await palette.getByRole('option', { name: /^Add note…/ }).click();
  await palette.getByLabel('Text').fill('Milk');
  await button(palette, 'Run').click();
  await expect(palette.locator('output')).toHaveText('Note 1');
  await button(palette, 'Close').click();
  await button(frame, 'Run again').click();
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 1');

  const manifest = { connectors: ['notes/show_notes'] };
  await addWidget(page, widgetFile('counter', COUNTER, { manifest }));
  await inside(card(page, 'counter')).getByRole('button').click();
  await expect(inside(card(page, 'counter')).getByRole('button')).toHaveText('[{"text":"Milk"}]');

  await remote.stop();
  await reload(page);
  await expect(app.locator('#count')).toHaveText('<i>Mine</i>: 1');
  await button(frame, 'Run again').click();
  await expect(frame.getByRole('alert')).toContainText('the connection');
  await page.evaluate(() => location.assign('#shop'));
  await button(dialog(page, 'Shop'), 'Diagnostics').click();
  const health = page.getByRole('region', { name: 'Connector <b>Notes</b>' });
  await expect(health).toContainText('Failing');
  await expect(health.getByRole('listitem').first()).toContainText('show_notes');
});

test("a published MCP App draws its tool's result, and calls it back", async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer(['--allow-programs']);
  const settings = { name: 'time', kind: 'mcp', command: process.execPath, args: [REAL_SERVER, '--stdio'] };
  const { slug } = await addConnector(server, settings);
  const page = await openDevice(server.getSignInLink());
  await expectSignedIn(page, 'owner');
  await installConnector(page, slug);
  await button(page, 'Show desktop').click();
  const app = inside(card(page, slug)).frameLocator('iframe');
  const time = app.locator('code').first();
  await expect(time).toHaveText(/^\d{4}-/);
  const first = await time.innerText();
  await button(app, 'Get Server Time').click();
  await expect(time).not.toHaveText(first);
  await expect(time).toHaveText(/^\d{4}-/);
});
