import { addMember } from '../connectors/helpers.ts';
import { addWidget, card, expect, expectAccessible, getSandbox, reload, widgetFile } from '../harness.ts';
import { button, dialog, expectSignedIn, test } from '../server/account-helpers.ts';
import { comeBack, pair, settle } from '../server/sync-helpers.ts';
import { acceptCard, openSharing, shareCard } from './helpers.ts';

/** It knows nothing of sharing: it reads once, keeps everything in one value, and saves at mount and teardown. */
const NOTE = `
  const state = ctx.storage.get('state') ?? { text: 'Welcome' };
  const save = () => ctx.storage.set('state', state);
  const editor = container.appendChild(document.createElement('textarea'));
  editor.value = state.text;
  editor.oninput = () => { state.text = editor.value; save(); };
  save();
  return save;`;

test('a card is shared to view, then to edit, and taken back', async ({ startServer, openDevice }) => {
  const server = await startServer();
  const owner = await openDevice(server.url);
  const ownersNote = (await addWidget(owner, widgetFile('note', NOTE))).getByRole('textbox');
  await ownersNote.fill('milk');
  await owner.evaluate(() => location.assign('#shop/note'));
  await owner.getByRole('switch', { name: /Full page access/ }).click();
  await owner.getByRole('checkbox', { name: /I trust/ }).check();
  await owner.getByRole('dialog').last().locator('.ds-button-destructive').click();
  await expect(card(owner, 'note').locator('textarea')).toBeAttached();
  await owner.evaluate(() => history.replaceState(null, '', '#'));
  await reload(owner);
  await pair(server, owner);
  const ben = await openDevice((await addMember(server, 'ben')).link);
  await expectSignedIn(ben, 'ben');

  await shareCard(owner, card(owner, 'note'), 'ben', 'read');
  await expect(owner.getByText('its full page access is turned off')).toBeVisible();
  await expect(ben.getByText('owner wants to share')).toBeVisible();
  const shared = await acceptCard(ben);
  await expect(ben.getByText('owner wants to share')).toHaveCount(0);
  const bensNote = (await getSandbox(shared)).getByRole('textbox');
  await expect(bensNote).toHaveValue('milk');
  await expect(shared.locator('.ds-share-mark')).toHaveText('View only');

  await bensNote.fill('sweets');
  await expect(ben.getByText('your change is not kept')).toBeVisible();
  await settle(ben);
  await comeBack(ben);
  await expect(bensNote).toHaveValue('milk');

  const sharing = await openSharing(owner, card(owner, 'note'));
  await sharing.getByLabel('Role of ben').selectOption('edit');
  await expectAccessible(owner);
  await expect(shared.locator('.ds-share-mark')).toHaveText('owner');
  await bensNote.fill('milk\ntea');
  await settle(ben, owner);
  await comeBack(owner);
  await expect(ownersNote).toHaveValue('milk\ntea');

  await button(dialog(owner, 'Share note'), 'Remove ben').click();
  await expect(ben.getByText('no longer shared with you')).toBeVisible();
  for (const page of [owner, ben]) await expect(page.locator('.ds-share-mark')).toHaveCount(0);
  await expect(card(ben, 'note')).toHaveAttribute('data-state', 'running');
});
