import { NOTES, PYTHONS } from '../../server/connectors/imperal/pythons.ts';
import { expect } from '../harness.ts';
import { button, callApi, expectSignedIn, test } from '../server/account-helpers.ts';
import { addConnector, installConnector } from './helpers.ts';

for (const [name, python] of PYTHONS) {
  test(`an Imperal extension's panels work, on ${name}`, async ({ startServer, openDevice }) => {
    const server = await startServer(['--allow-programs'], { DESKSHOP_PYTHON: python });
    const { slug } = await addConnector(server, { name: 'notes', kind: 'imperal', path: NOTES });
    const page = await openDevice(server.getSignInLink());
    await expectSignedIn(page, 'owner');
    await installConnector(page, slug);
    const frame = page.locator('.ds-window').frameLocator('iframe');
    const list = frame.getByRole('region', { name: 'Notes', exact: true });
    const field = list.getByLabel('Text', { exact: true });

    // A call from elsewhere refreshes the panel around what is being typed.
    await field.fill('Mi');
    const text = '<i>Tea</i><script>document.body.remove()</script>';
    await callApi(server, 'POST', '/connectors/notes/call', {
      body: { function: 'add_note', params: { text } },
    });
    await expect(button(list, text)).toBeVisible();
    await page.keyboard.type('lk\n');
    await expect(button(list, 'Milk')).toBeVisible();
    await expect(field).toHaveValue('');

    await button(list, 'Trash: Milk').click();
    await page.getByRole('dialog').getByRole('button', { name: /^Run/ }).click();
    await expect(list.getByRole('listitem')).toHaveCount(1);

    await callApi(server, 'POST', '/connectors/notes/call', {
      body: { function: 'act', params: { action: 'notify' } },
    });
    const notification = page.locator('.ds-toast', { hasText: 'Hello' });
    await button(notification, 'Dismiss').click();

    await page.setViewportSize({ width: 390, height: 800 });
    await button(list, text).click();
    await expect(frame.frameLocator('iframe').locator('i')).toHaveText('Tea');
    await expect(list).toBeHidden();
    await button(frame, 'Close Note').click();
    await expect(list).toBeVisible();
  });
}
