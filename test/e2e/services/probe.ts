import { addWidget, card, expect, getSandboxFrame, inside, widgetFile } from '../harness.ts';

/** Exposes `ctx` on the frame's window, and defines `say` to show a value and `button` to add a button. */
const PRELUDE = `
  window.ctx = ctx;
  const output = container.appendChild(document.createElement('output'));
  const say = (value) => output.append((typeof value === 'string' ? value : JSON.stringify(value)) + ';');
  const button = (label, onclick) =>
    container.append(Object.assign(document.createElement('button'), { textContent: label, onclick }));`;

export const probeFile = (slug, manifest, body = '') =>
  widgetFile(slug, PRELUDE + body, { manifest: { themed: true, defaultHeight: 150, ...manifest } });

export const addProbe = (page, ...args) => addWidget(page, probeFile(...args));

export const getOutput = (page, slug, nth = 0) => inside(card(page, slug, nth)).locator('output');

/** Runs `work(ctx, argument)` inside a card. If it rejects, returns the error's code. */
export async function run(page, slug, work, argument = null) {
  await expect(card(page, slug)).toHaveAttribute('data-state', 'running');
  const frame = await getSandboxFrame(card(page, slug));
  return frame.evaluate(
    `(async () => (${work})(ctx, ${JSON.stringify(argument)}))().catch(({ code }) => code)`,
  );
}

export async function chooseInMenu(cardLocator, name) {
  await cardLocator.getByRole('button', { name: 'Options' }).press('Enter');
  await cardLocator.page().getByRole('menu').getByText(name, { exact: true }).click();
}

export async function chooseInPalette(page, title) {
  await page.getByRole('button', { name: 'Command palette' }).click();
  await page.getByRole('combobox', { name: 'Search', exact: true }).fill(title);
  await expect(page.getByRole('option', { selected: true })).toContainText(title);
  await page.keyboard.press('Enter');
}
