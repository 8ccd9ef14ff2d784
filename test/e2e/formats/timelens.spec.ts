import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { answerPrompt } from '../desktop/cards.ts';
import { addWidget, card, expect, reload, test } from '../harness.ts';
import { chooseInMenu } from '../services/probe.ts';
import { createZip, expectReceived, within } from './foreign.ts';

const lens = (type, permissions, code) =>
  createZip({
    'manifest.json': { widget_type: type, name: 'Lens', entry: 'index.js', permissions },
    'index.js': code,
  });

async function readCatalogBundle(slug) {
  const { bundles } = JSON.parse(readFileSync('dist/site/catalog/v1/registry.json', 'utf8'));
  const path = bundles.find((row) => row.slug === slug).download_url.match(/bundles\/.*/)[0];
  return { name: `${slug}.wp`, buffer: readFileSync(`dist/site/catalog/v1/${path}`) };
}

test('a factory widget sees the time really spent, and the to-dos and sessions of our own widgets', async ({
  desktop: page,
}) => {
  const permissions = [
    'screen-time:read',
    'active-window:subscribe',
    'todo:read',
    'todo:write',
    'focus:read',
  ];
  const code = `export const createWidget = () => ({
    async mount(container, context) {
      Object.assign(window, { context, received: [] });
      await context.channel.onActiveWindowChanged((info) => received.push(info.exe_path));
    },
  });`;
  await addWidget(page, lens('my_day', permissions, code));
  const day = card(page, 'my-day');
  const todo = await addWidget(page, readCatalogBundle('todo'));
  const pomodoro = await addWidget(page, readCatalogBundle('pomodoro'));
  await pomodoro.getByRole('button', { name: 'Start' }).click();
  await todo.getByRole('textbox').click();
  await todo.getByRole('textbox').fill('Water the fern');
  await todo.getByRole('textbox').press('Enter');
  await expectReceived(day).toEqual(['pomodoro', 'todo']);
  const totals = () => within(day, () => context.channel.getAppTotalsInRange('2000-01-01', '2999-01-01'));
  const spent = expect.arrayContaining([expect.objectContaining({ exe_path: 'todo' })]);
  await expect.poll(totals).toEqual(spent);

  const seen = await within(day, async () => {
    const { channel, client, ...rest } = context;
    await channel.toggleTodo((await client.addTodo('Post the letter')).id);
    await client.setState('tab', 'week');
    return { ...rest, todos: await channel.getTodos(), sessions: await channel.listFocusSessions() };
  });
  expect(seen).toMatchObject({
    widgetType: 'my_day',
    displayName: 'Lens',
    widgetId: 'timelens/my-day',
    sessions: [{ ended_at: null }],
  });
  expect(seen.permissions.sort()).toEqual(permissions.sort());
  expect(seen.todos.map(({ content, done }) => `${content} ${done}`).sort()).toEqual([
    'Post the letter true',
    'Water the fern false',
  ]);
  await expect(todo.getByRole('checkbox', { name: 'Post the letter' })).toBeChecked();

  const order = await within(day, async () => {
    const { client, channel } = context;
    const { id } = await client.addTodo('Feed the cat');
    await client.reorderTodos([id, (await channel.query('todos'))[0].id]);
    return (await channel.getTodos()).map(({ content }) => content);
  });
  expect(order).toEqual(['Feed the cat', 'Water the fern', 'Post the letter']);
  await expect(todo.getByRole('checkbox').first()).toHaveAccessibleName('Feed the cat');

  await reload(page);
  expect(await within(day, () => context.channel.query('metrics', { start: '2000-01-01' }))).toEqual([]);
  expect(await totals()).toEqual(spent);
  expect(await within(day, () => context.client.getState('tab'))).toBe('week');
});

test('a widget that exports mount is answered by message, within its permissions', async ({
  desktop: page,
}) => {
  const code = `let saved;
    export function mount(container, context) {
      saved = context;
      window.client = context.client;
      window.ask = (method, params = {}) => new Promise((resolve) => {
        addEventListener('message', ({ data }) => data.type === 'timelens:response' && data.id === method && resolve(data));
        window.parent.postMessage({ type: 'timelens:request', id: method, method, params }, '*');
      });
    }
    export const unmount = () => saved.client.setState('left', 'yes');`;
  await addWidget(page, lens('bridge', ['screen-time:read', 'goals:read', 'widgets:read'], code));
  const bridge = card(page, 'bridge');
  const answers = await within(bridge, async () => {
    const methods = [
      'getTodayAppTotals',
      'getTodayHourly',
      'getMonitorStatus',
      'getGoalProgress',
      'getWidgetRegistry',
    ];
    const all = [
      ...methods.map((method) => ask(method)),
      ask('getRecentDailyTotals', { days: 7 }),
      ask('getTodos'),
      ask('constructor'),
    ];
    return (await Promise.all(all)).map(({ result, error }) => error ?? result);
  });
  expect(answers).toMatchObject([
    [],
    [],
    { active: true, current_app: '' },
    [],
    [{ widget_type: 'bridge' }],
    [],
    'permission denied: todo:read required for getTodos',
    'constructor is not available in Deskshop',
  ]);
  await answerPrompt(bridge, 'Close', 'to-dos');

  await chooseInMenu(bridge, 'Remove');
  await expect(page.locator('iframe')).toHaveCount(0);
  await page.getByRole('button', { name: 'Undo' }).click();
  const later = await within(bridge, async () => {
    const left = await client.getState('left');
    await client.deleteState('left');
    const error = await client.subscribe('active-window-changed', () => {}).catch(({ code }) => code);
    return [left, await client.getState('left'), Array.isArray(await client.query('metrics')), error];
  });
  expect(later).toEqual(['yes', null, true, 'permission_denied']);
});

test('the client subscribes, asks for consent, and reaches only the origins that were allowed', async ({
  desktop: page,
}) => {
  const requested = [];
  const server = createServer(({ url }, response) => {
    requested.push(url);
    const type = url === '/art' ? 'image/png' : 'text/plain';
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', 'Content-Type': type }).end('hi');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const create = (type, fields) =>
    createZip({
      'manifest.json': { widget_type: type, name: type, entry: 'index.js', ...fields },
      'index.js': `export function mount(container, { client, channel, lifecycle }) {
        Object.assign(window, { client, channel, received: [] });
        container.append('Ready');
        lifecycle.onMount();
      }`,
    });
  try {
    const capabilities = [
      'automation_trigger',
      { capability: 'write_data' },
      'todo:read',
      'notification:send',
    ];
    await addWidget(page, create('online', { capabilities, network_domains_requested: [origin] }));
    const offline = await addWidget(page, create('offline'));
    const online = card(page, 'online');
    const results = await within(
      online,
      async (url) => {
        void client.subscribe('active-window-changed', () => received.push('disposed'));
        client.dispose();
        await channel.unsubscribe(
          await channel.subscribe('active-window-changed', () => received.push('ended')),
        );
        await channel.subscribe('active-window-changed', ({ exe_path }) => received.push(exe_path));
        await channel.setState('tab', 'week');
        await client.requestConsent('todo:read');
        await client.sendNotification('Time for a break', 'Stand up');
        const [a, , c] = [await client.addTodo('a'), await client.addTodo('b'), await client.addTodo('c')];
        await client.reorderTodos([c.id, a.id]);
        return [
          (await channel.getTodos()).map(({ content }) => content).join(''),
          await client.getState('tab'),
          await (await client.fetch(`${url}/text`)).text(),
          await client.loadMedia(`${url}/art`),
          await client.loadMedia(`${url}/text`).catch(({ code }) => code),
          await client.getBrowserActivity().catch(({ message }) => message),
        ];
      },
      origin,
    );
    expect(results).toEqual([
      'cba',
      'week',
      'hi',
      { kind: 'data_url', content_type: 'image/png', url: 'data:image/png;base64,aGk=' },
      'invalid_response',
      expect.stringContaining('browser extension'),
    ]);
    await expect(page.getByText('Time for a break')).toBeVisible();
    await offline.getByText('Ready').click();
    await expectReceived(online).toEqual(['offline']);

    const consent = () => client.requestConsent('todo:read').catch((error) => error.isConsentRequired());
    expect(await within(card(page, 'offline'), consent)).toBe(true);
    await answerPrompt(card(page, 'offline'), 'Close', 'to-dos');
    const fetchDenied = (url) => client.fetch(`${url}/denied`).catch(({ message }) => message);
    expect(await within(card(page, 'offline'), fetchDenied, origin)).toContain('must be allowed');
    expect(requested).toEqual(['/text', '/art', '/text']);
  } finally {
    server.close();
  }
});
