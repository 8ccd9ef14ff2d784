import { addMember } from '../connectors/helpers.ts';
import { card, expect, expectAccessible, inside } from '../harness.ts';
import {
  button,
  callApi,
  closeSettings,
  createPairingLink,
  expectSignedIn,
  openSettings,
  submit,
  test,
} from '../server/account-helpers.ts';
import { settle } from '../server/sync-helpers.ts';
import { acceptCard, shareCard } from '../shares/helpers.ts';
import { installSocialSet, send, socialFrame } from './widget-helpers.ts';

test('three users follow, post, chat, message, share a list, block and moderate', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  async function join(name, link) {
    const page = await openDevice(link);
    await expectSignedIn(page, name);
    await installSocialSet(page);
    return page;
  }
  const [owner, ben, cy] = await Promise.all([
    join('owner', await createPairingLink(server)),
    ...['ben', 'cy'].map(async (name) => join(name, (await addMember(server, name)).link)),
  ]);
  const list = (page, name) => socialFrame(page, name).locator('.scroll');

  await test.step('follow and post', async () => {
    const settings = await openSettings(owner, 'Social');
    await button(settings, 'Edit profile').click();
    await submit(owner, { 'Display name': '<b>Ana</b>', Picture: '🦊' }, 'Save');
    await expect(settings).toContainText('<b>Ana</b>');
    await closeSettings(owner);
    await send(socialFrame(owner, 'feed-public'), 'Post to everyone', 'Hello <i>all</i>');
    await expect(list(cy, 'feed-public')).toContainText(/<b>Ana<\/b>.*Hello <i>all<\/i>/);
    await socialFrame(ben, 'feed-public')
      .getByRole('button', { name: /^Follow / })
      .click();
    await socialFrame(owner, 'notifications')
      .getByRole('button', { name: /^Follow back/ })
      .click();
    await expect(list(ben, 'friends-list')).toContainText('Ana');
    await send(socialFrame(owner, 'feed-friends'), 'Post to friends', 'Secret party');
    await expect(list(ben, 'feed-friends')).toContainText('Secret party');
  });

  await test.step('chat and message', async () => {
    await socialFrame(ben, 'chat').getByRole('textbox').pressSequentially('Hi');
    await expect(socialFrame(cy, 'chat').getByText('is typing…')).toBeVisible();
    await send(socialFrame(ben, 'chat'), 'Message', 'Hi from ben');
    await expect(list(owner, 'chat')).toContainText('Hi from ben');
    const inbox = socialFrame(ben, 'dm-inbox');
    await button(inbox, 'New message').click();
    await inbox.getByRole('button', { name: /Ana/ }).click();
    await send(inbox, 'Message', 'Secret gift');
    await expect(list(owner, 'dm-inbox')).toContainText('Secret gift');
  });

  const lists = [];
  const addItem = (todo, text) => send(inside(todo), 'New to-do', text);
  const showPage = (page, name) => page.getByRole('tab', { name }).click();
  await test.step('share a to-do list', async () => {
    const body = { text: '', audience: 'public', widget: { slug: 'todo', label: 'A list' } };
    await callApi(server, 'POST', '/social/posts', { body });
    await button(socialFrame(owner, 'feed-public'), 'Show in Shop').click();
    await owner
      .locator('.ds-shop-sheet')
      .getByRole('button', { name: /^Install/ })
      .click();
    await button(owner, 'Allow and install').click();
    await owner.locator('button:focus', { hasText: /^Add\b/ }).click();
    await owner
      .getByRole('dialog')
      .getByRole('button', { name: /^Close/ })
      .first()
      .click();
    lists.push(card(owner, 'todo'));
    await addItem(lists[0], 'Secret milk');
    await shareCard(owner, lists[0], 'ben');
    const notification = socialFrame(ben, 'notifications').getByRole('button', { name: /^Shared a card/ });
    await notification.click();
    await expect(ben.getByRole('dialog')).toContainText('invites you to edit');
    await button(ben.getByRole('dialog'), 'Close').click();
    await showPage(ben, 'Home');
    lists.push(await acceptCard(ben));
    await showPage(ben, 'Social');
    await notification.click();
    await expect(ben.getByRole('tab', { name: 'Home' })).toHaveAttribute('aria-selected', 'true');
    await Promise.all([addItem(lists[0], 'Secret eggs'), addItem(lists[1], 'Secret tea')]);
    for (const todo of lists)
      await expect(inside(todo).getByRole('checkbox', { name: /^Secret/ })).toHaveCount(3);
  });

  await test.step('the third sees nothing private', async () => {
    await send(socialFrame(cy, 'chat'), 'Message', 'Anyone there?');
    await settle(cy);
    for (const frame of cy.frames()) await expect(frame.locator('body')).not.toContainText(/Secret|To-do/);
  });

  await test.step('a blocked user reaches nobody who blocked them', async () => {
    await showPage(ben, 'Social');
    await button(await openSettings(owner, 'Social'), 'Block someone').click();
    await button(owner, 'Block ben').click();
    await expect(button(owner, 'Unblock ben')).toBeVisible();
    await expectAccessible(owner);
    await closeSettings(owner);
    await send(socialFrame(ben, 'chat'), 'Message', 'Unwanted @owner');
    await send(socialFrame(ben, 'feed-public'), 'Post to everyone', 'Unwanted post @owner');
    await expect(list(cy, 'feed-public')).toContainText('Unwanted post');
    await expect(list(ben, 'dm-inbox')).toContainText('No messages yet');
    await showPage(ben, 'Home');
    await addItem(card(ben, 'todo'), 'Unwanted item');
    await settle(ben, owner);
    await send(socialFrame(cy, 'chat'), 'Message', 'Last word');
    await expect(list(owner, 'chat')).toContainText('Last word');
    for (const frame of owner.frames().slice(1))
      await expect(frame.locator('body')).not.toContainText(/Unwanted|\bben\b/);
  });

  await test.step('the desktop asks before a widget ends invisibility', async () => {
    const toggle = socialFrame(cy, 'who-online').getByRole('switch', { name: 'Invisible' });
    await toggle.click();
    await expect(toggle).toBeChecked();
    await toggle.click();
    await button(cy, 'Become visible').click();
    await expect(toggle).not.toBeChecked();
  });

  await test.step('an administrator removes a post, and turns it all off and on', async () => {
    const settings = await openSettings(owner, 'Moderation');
    await button(settings, 'Remove this post by ben').click();
    await button(owner, 'Remove').click();
    await expect(list(cy, 'feed-public')).not.toContainText('Unwanted post');
    await settings.getByRole('switch', { name: 'Social features' }).click();
    await expect(socialFrame(cy, 'chat').getByRole('status')).toContainText('turned off');
    await expect(settings.getByRole('switch')).not.toBeChecked();
    await settings.getByRole('switch').click();
    await expect(list(cy, 'chat')).toContainText('Last word');
  });
});
