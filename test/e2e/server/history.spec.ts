import { addWidget, card, expect, expectAccessible, inside, reload, widgetFile } from '../harness.ts';
import {
  button,
  createPairingLink,
  dialog,
  expectSignedIn,
  openSettings,
  syncStatus,
  test,
} from './account-helpers.ts';

/** Like many foreign widgets, it keeps JSON in `localStorage`, and reads it only when it mounts. */
const NOTE = `
  const field = container.appendChild(document.createElement('textarea'));
  field.value = JSON.parse(localStorage.getItem('note') ?? '{}').text ?? '';
  field.oninput = () => localStorage.setItem('note', JSON.stringify({ id: 'k3x9a1', text: field.value }));`;

const note = (page) => inside(card(page, 'note')).getByRole('textbox');
const sync = (page) => page.evaluate(() => window.deskshop.sync());

async function openHistory(page) {
  await card(page, 'note').hover();
  await card(page, 'note')
    .getByRole('button', { name: /options/i })
    .click();
  await page.getByRole('menuitem', { name: 'History…' }).click();
  return dialog(page, 'History of note');
}

test('History puts back an earlier state, and settles a conflict', async ({ startServer, openDevice }) => {
  const server = await startServer();
  const laptop = await openDevice(server.url);
  await addWidget(laptop, widgetFile('note', NOTE));
  await note(laptop).fill('Meet at the <b>station</b> at noon');
  const history = await openHistory(laptop);
  await button(history, 'Sign in').click();
  await button(dialog(laptop, 'Settings'), 'Close').click();
  await laptop.goto(server.getSignInLink());
  await expectSignedIn(laptop, 'owner');

  const phone = await openDevice(await createPairingLink(server));
  await note(phone).fill('Meet at the harbour at noon');
  await sync(phone);
  await openHistory(phone);
  const changes = phone.getByRole('region', { name: 'What restoring would change' });
  await expect(changes.getByRole('insertion')).toContainText('<b>station</b>');
  await expect(changes.getByRole('deletion')).toContainText('harbour');
  await expect(changes).not.toContainText(/[{}]|k3x9a1/);
  await expectAccessible(phone);
  await button(phone, 'Restore').click();
  await expect(note(phone)).toHaveValue('Meet at the <b>station</b> at noon');

  await sync(laptop);
  await reload(laptop);
  await expect(syncStatus(laptop)).toHaveAccessibleName('Account: Synced');
  await expect(note(laptop)).toHaveValue(/station/);
  await laptop.context().setOffline(true);
  await note(laptop).fill('Meet at the library at noon');
  await openHistory(laptop);
  await expect(history.getByRole('alert')).toContainText('The server cannot be reached');
  await button(history, 'Close').click();
  await note(phone).fill('Meet at the museum at noon');
  await sync(phone);
  await laptop.context().setOffline(false);
  await sync(laptop);

  await expect(laptop.getByText('note changed on two devices at once.')).toBeVisible();
  await button(laptop, 'Review').click();
  await expect(history.getByRole('radio', { name: /New conflict/ })).toBeFocused();
  await expect(history).toContainText(/library.*museum|museum.*library/);
  await expectAccessible(laptop);

  const account = await openSettings(phone);
  await button(account, 'Review note').click();
  await button(phone, 'Keep current').click();
  await expect(account.getByRole('region', { name: 'Conflicts' })).toHaveCount(0);
  await button(history, 'Close').click();
  await openHistory(laptop);
  await expect(history.getByRole('radio', { name: /Conflict/ })).toBeVisible();
  await expect(history.getByRole('radio', { name: /New conflict/ })).toHaveCount(0);
});
