import { expect } from '../harness.ts';
import { button } from '../server/account-helpers.ts';

/** Opens the dialog that says who has a card, from the card's menu. */
export async function openSharing(page, card) {
  await card.hover();
  await button(card, 'Options').click();
  await page.getByRole('menuitem', { name: /^Shar(e|ing)…$/ }).click();
  return page.getByRole('dialog');
}

/** Invites someone, by their display name, to a card of `page`. `role` is `edit` or `read`. */
export async function shareCard(page, card, name, role = 'edit') {
  const dialog = await openSharing(page, card);
  await dialog.getByRole('searchbox', { name: 'Find people' }).fill(name);
  await dialog.getByLabel('Role of the people you invite').selectOption(role);
  await button(dialog, `Invite ${name}`).click();
  await expect(dialog.getByRole('list', { name: 'Shared with' })).toContainText(name);
  await button(dialog, 'Done').click();
}

/** Accepts the oldest invitation, and returns the new card once it runs. `installs` is false if the page has its widget. */
export async function acceptCard(page, { installs = true } = {}) {
  await page.getByRole('button', { name: /^Invitations to shared cards/ }).click();
  await button(page, 'Accept').click();
  if (installs) await button(page, 'Allow and install').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  const card = page.locator('.ds-card:has(.ds-share-mark)').last();
  await expect(card).toHaveAttribute('data-state', 'running');
  return card;
}
