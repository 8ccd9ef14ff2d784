import { card, expect, inside } from '../harness.ts';

/** Opens the sheet of the Social set in the Shop, and returns it. */
export async function openSocialSet(page) {
  await page.getByRole('banner').getByRole('button', { name: 'Shop' }).click();
  await page.getByRole('button', { name: 'See the set Social' }).click();
  return page.getByRole('dialog', { name: 'Social', exact: true });
}

/** Installs the Social set as a user does. Its page is then shown, and the Shop closed. */
export async function installSocialSet(page) {
  const sheet = await openSocialSet(page);
  await sheet.getByRole('button', { name: /^Install \d widgets$/ }).click();
  await page.getByRole('button', { name: 'Allow and install' }).click();
  await expect(page.locator('[data-widget-id][data-slug^="social-"][data-state=running]')).toHaveCount(8);
}

/** Returns the frame of a social widget's card. `name` is its slug without `social-`, such as `chat`. */
export const socialFrame = (page, name) => inside(card(page, `social-${name}`));

/** Types in a field of a widget and presses Enter, and waits until the server has taken the text. */
export async function send(frame, label, text) {
  const field = frame.getByRole('textbox', { name: label, exact: true });
  await field.fill(text);
  await field.press('Enter');
  await expect(field).toHaveValue('');
}
