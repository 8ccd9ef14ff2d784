import { startPublisher } from '../../catalog/publisher.ts';
import { test as base, widgetFile } from '../harness.ts';

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const tile = (page, slug) => page.locator(`[data-bundle="${slug}"]`);
export const shop = (page) => page.getByRole('dialog', { name: 'Shop', exact: true });
export const installed = (page) =>
  page.evaluate(async () =>
    (await window.deskshop.list()).map(({ slug, version }) => `${slug}@${version}`).sort(),
  );

/** Opens the Shop if it is closed, and goes to a page. */
export async function visit(page, name) {
  if (!(await shop(page).isVisible())) await button(page, 'Shop').click();
  await button(shop(page).getByRole('navigation'), name).click();
}

export async function choose(page, buttonName, files) {
  const chooser = page.waitForEvent('filechooser');
  await button(page, buttonName).click();
  await (await chooser).setFiles(files);
}

/** Drags files from the disk to a point on the page, as the browser itself would. Returns functions to hover and drop. */
export async function drag(page, paths, point) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  const send = (type) => devtools.send('Input.dispatchDragEvent', { type, data, ...point });
  await send('dragEnter');
  return { over: () => send('dragOver'), drop: () => send('drop') };
}

/**
 * `catalog` replaces the site's own catalog. `catalog.widget` serves a widget from it, and returns its row.
 */
export const test = base.extend({
  catalog: async ({ context }, use) => {
    const publisher = await startPublisher();
    await context.route('**/catalog/v1/**', (route) =>
      route.continue({
        url: route
          .request()
          .url()
          .replace(/.*\/catalog\/v1\//, publisher.folder),
      }),
    );
    await use({
      ...publisher,
      async widget(slug, body, manifest = {}) {
        return publisher.offer(slug, (await widgetFile(slug, body, { manifest })).buffer, manifest);
      },
    });
    publisher.stop();
  },
});
