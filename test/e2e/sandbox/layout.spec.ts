import { card, expect, getSandboxFrame, inside, install, test, widgetFile } from '../harness.ts';

const MEASURING = `
  const field = container.appendChild(document.createElement('input'));
  field.value = container.offsetWidth > 100 ? 'Measured' : 'No size';
  field.focus();
  await new Promise(requestAnimationFrame);`;

test('a widget can measure itself and take the focus as it mounts, though its frame gets its size late', async ({
  desktop: page,
}) => {
  await install(page, await widgetFile('ruler', MEASURING));
  await page.evaluate(() => {
    const late = document.head.appendChild(document.createElement('style'));
    late.textContent = 'iframe { display: none !important }';
    new MutationObserver(() => {
      const hasSentMessage = document.querySelector('iframe')?.style.visibility === '';
      if (hasSentMessage) requestAnimationFrame(() => late.remove());
    }).observe(document, { subtree: true, attributeFilter: ['style'] });
    return window.deskshop.use('ruler');
  });
  await expect(card(page, 'ruler')).toHaveAttribute('data-state', 'running');
  const field = inside(card(page, 'ruler')).getByRole('textbox');
  await expect(field).toHaveValue('Measured');
  await expect(field).toBeFocused();
  await expect(card(page, 'ruler').locator('iframe')).toBeVisible();
});

test('a widget whose frame never gets a size still starts', async ({ desktop: page }) => {
  await install(page, await widgetFile('unseen', 'window.width = container.offsetWidth;'));
  await page.addStyleTag({ content: 'iframe { display: none !important }' });
  await page.evaluate(() => window.deskshop.use('unseen'));
  await expect(card(page, 'unseen')).toHaveAttribute('data-state', 'running');
  expect(await (await getSandboxFrame(card(page, 'unseen'))).evaluate('width')).toBe(0);
});
