import { fileURLToPath } from 'node:url';
import { expect, getSandbox, reload } from '../harness.ts';
import { button, callApi, dialog, test } from '../server/account-helpers.ts';
import { settle } from '../server/sync-helpers.ts';
import { openDesktop } from './open-desktop.ts';

const findModule = (name) =>
  JSON.stringify(fileURLToPath(new URL(`../../../node_modules/${name}`, import.meta.url)));

const REACT_APP = {
  'index.html': '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `import { createRoot } from 'react-dom/client';
    import { App } from './app';
    import './look.css';
    createRoot(document.getElementById('root')!).render(<App />);`,
  'src/app.tsx': `import { useState } from 'react';
    import dot from './dot.svg?no-inline';
    export function App() {
      const [text, setText] = useState('Ask');
      const ask = async () => {
        const reply = await fetch('/api/shout', { method: 'POST', body: 'hello' });
        setText(await reply.text());
      };
      return <><h1>First</h1><img src={dot} alt="Dot" /><button onClick={ask}>{text}</button></>;
    }`,
  'src/look.css': 'h1 { color: rgb(0 128 128) }',
  'src/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>',
  'vite.config.js': `import react from ${findModule('@vitejs/plugin-react/dist/index.js')};
    const api = { name: 'api', configureServer: ({ middlewares }) => void middlewares.use('/api/shout',
      async (request, response) => response.end((await request.toArray()).join('').toUpperCase())) };
    export default { plugins: [react(), api], resolve: { alias: { react: ${findModule('react')}, 'react-dom': ${findModule('react-dom')} } } };`,
};

test('widgets and apps reach the desktop once, follow their records, and run in the sandbox', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer(['--allow-programs']);
  const send = async (method, path, body?) => {
    const reply = await callApi(server, method, path, { body });
    expect(reply.ok).toBe(true);
    return reply.status === 204 ? undefined : reply.json();
  };
  const create = (type, name, definition) =>
    send('POST', '/extensions', { type, name, description: '', definition, enabled: true });
  const page = await openDesktop(server, openDevice);
  const other = await openDesktop(server, openDevice);
  const cards = (each) => each.locator('[data-widget-id^="extension/"]');

  await create('job', 'count', { template: '42', outputs: [{ widget: 'tickets' }] });
  const widget = await create('widget', 'tickets', {
    value: 1234,
    unit: 'open',
    button: { label: 'Count', job: 'count' },
  });
  for (const each of [page, other]) await expect(cards(each)).toHaveAttribute('data-state', 'running');
  const card = await getSandbox(cards(page));
  await expect(card.getByText('1,234 open')).toBeVisible();
  await button(card, 'Count').click();
  await expect((await getSandbox(cards(other))).getByText('42 open')).toBeVisible();
  await send('PATCH', `/extensions/${widget.id}`, { definition: { unit: '<b>left</b>' } });
  await expect(card.getByText('42 <b>left</b>')).toBeVisible();
  await settle(page, other);
  await expect(cards(other)).toHaveCount(1);
  await other.close();
  await page.route('**/api/v1/extensions*', (route) => route.abort());
  await reload(page);
  await expect(card.getByText('42 <b>left</b>')).toBeVisible();
  await page.unrouteAll();
  await send('POST', `/extensions/${widget.id}/toggle`);
  await expect(cards(page)).toHaveCount(0);

  const appWindow = (name) => page.getByRole('region', { name, exact: true });
  const guide = await create('app', 'guide', {
    subtype: 'markdown',
    content: '# Welcome\n<script>a</script>',
  });
  await button(page, 'Guide').first().dblclick();
  const text = await getSandbox(appWindow('Guide'));
  await expect(text.getByRole('heading', { name: 'Welcome' })).toBeVisible();
  await expect(text.getByText('<script>a</script>')).toBeVisible();
  await send('DELETE', `/extensions/${guide.id}`);
  await expect(appWindow('Guide')).toHaveCount(0);

  const app = await create('app', 'shouter', { subtype: 'fullstack' });
  const write = (path, content) => send('PUT', `/extensions/${app.id}/file?path=${path}`, { content });
  for (const [path, content] of Object.entries(REACT_APP)) await write(path, content);
  await button(page, 'Shop').click();
  const shop = dialog(page, 'Shop');
  await button(shop, 'Extensions').click();
  await shop.getByRole('button', { name: /^shouter/ }).click();
  await button(shop, 'Start').click();
  await expect(shop.getByText(/^Running on port/)).toBeVisible();
  await button(shop, 'Add to desktop').click();
  await page.getByRole('button', { name: /^(Allow and install|Install)$/ }).click();
  await expect(appWindow('Shouter')).toHaveAttribute('data-state', 'running');
  const inner = await getSandbox(appWindow('Shouter'));
  await expect(inner.getByRole('heading', { name: 'First' })).toHaveCSS('color', 'rgb(0, 128, 128)');
  await expect(inner.getByAltText('Dot')).toHaveJSProperty('naturalWidth', 7);
  await button(inner, 'Ask').click();
  await expect(button(inner, 'HELLO')).toBeVisible();
  const escaped = await inner
    .locator('body')
    .evaluate(() => fetch('/..%2F..%2F..%2Faccount').then((reply) => reply.text()));
  expect(escaped).not.toContain('owner');
  await write('src/app.tsx', REACT_APP['src/app.tsx'].replace('First', 'Second'));
  await expect(inner.getByRole('heading', { name: 'Second' })).toBeVisible();
});
