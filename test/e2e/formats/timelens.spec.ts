import { readFileSync } from 'node:fs';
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

  await reload(page);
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
  await expect(bridge).toContainText('to-dos');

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
