import { addWidget, card, expect, getSandbox } from '../harness.ts';
import { button, callApi, dialog, test } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { addProbe, chooseInMenu, getOutput, run } from '../services/probe.ts';
import { createZip } from './foreign.ts';

/** It escapes nothing, and builds one request's name, so that the permission for it cannot be inferred. */
const PAGE = `<!doctype html><body style="background: white"><ul></ul><button>Send</button><script>
  const show = (name, text) => document.querySelector('ul').insertAdjacentHTML('beforeend', '<li>' + name + ': ' + text);
  WidgetAPI.on('social:feed-update', (activity) => {
    show(activity.actor.display_name, activity.metadata.title);
    WidgetAPI.emit('selected', activity);
    WidgetAPI.emit('drawn');
  });
  addEventListener('message', ({ data: { type, payload } }) => {
    if (type === 'widget:event' && payload.event === 'social:chat-message-new') show('chat', payload.data.content);
  });
  WidgetAPI.on('social:current-user', () => show('user', 'known'));
  WidgetAPI.on('news', (text) => show('news', text));
  document.querySelector('button').onclick = () =>
    WidgetAPI.request('social:' + 'sendMessage', { content: 'a < b' }).catch(() => {});
</script>`;

test('a social widget shows a recommendation as text, and only the server can speak to it', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const page = await openDevice(server.url);
  await pair(server, page);
  await callApi(server, 'PATCH', '/social/me', { body: { displayName: '<b>Ana</b>' } });
  const probe = await addProbe(
    page,
    'probe',
    { permissions: ['events', 'social-read'] },
    `ctx.events.subscribe('*', (_, topic) => say(topic));
     button('Shop', () => ctx.social.showInShop({ slug: 'wall' }));`,
  );
  const manifest = { id: 'wall', name: 'Wall', version: '1.0.0', kind: '2d', outputs: ['selected'] };
  const wall = await addWidget(page, createZip({ 'manifest.json': manifest, 'index.html': PAGE }));
  await expect(wall.locator('li')).toHaveText(['user: known']);

  await chooseInMenu(card(page, 'wall'), 'Recommend…');
  await dialog(page, 'Recommend Wall').getByLabel('Comment').fill("O'Brien & <i>co</i>");
  await button(page, 'Post').click();
  await expect(getOutput(page, 'probe')).toHaveText('drawn;');
  await run(page, 'probe', async (ctx) => {
    await ctx.events.publish('social:feed-update', { actor: { display_name: 'Forged' }, metadata: {} });
    await ctx.events.publish('news', 'heard');
  });
  await expect(wall.locator('li')).toHaveText([
    'user: known',
    '‹b›Ana‹/b›: a recommendation of Wall: O’Brien & ‹i›co‹/i›',
    'news: heard',
  ]);

  await button(wall, 'Send').click();
  await button(page, 'Wall needs permission').click();
  await button(page, 'Allow').click();
  await expect(wall.locator('li').last()).toHaveText('user: known');
  await button(await getSandbox(card(page, 'wall')), 'Send').click();
  await expect(wall.locator('li').last()).toHaveText('chat: a ‹ b');

  await button(probe, 'Shop').click();
  await expect(page.locator('.ds-shop-sheet').getByRole('heading', { name: 'Wall' })).toBeVisible();
});
