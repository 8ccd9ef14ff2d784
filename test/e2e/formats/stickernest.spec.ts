import { addWidget, card, expect, reload, test } from '../harness.ts';
import { addProbe, chooseInMenu, getOutput, run } from '../services/probe.ts';
import { createZip, expectReceived, wire, within } from './foreign.ts';

function sticker(id, script, manifest = {}, files = {}) {
  return createZip({
    'manifest.json': {
      id,
      name: id,
      version: '1.0.0',
      kind: '2d',
      size: { width: 280, height: 130 },
      ...manifest,
    },
    'index.html': `<!doctype html><style>body { margin: 0; height: 100vh; color: var(--sn-text-primary) }</style>
      <body><script>window.received = []; ${script}</script>`,
    ...files,
  });
}

test('WidgetAPI keeps state, finds assets, and reports what is not available', async ({ desktop: page }) => {
  const file = sticker(
    'dial',
    `const api = window.WidgetAPI;
     window.early = api.getState();
     api.onMount(({ state, widgetId, config }) => received.push(['mount', state, widgetId, config]));
     api.onStateChange((state) => { received.push(state); api.setState(state); });
     api.onResize((size) => { window.resized = size; });
     api.onDestroy(() => api.setState({ closed: true }));`,
    {
      inputs: { step: { type: 'number', default: 5 } },
      size: { width: 600, height: 300, maxWidth: 600, scaleMode: 'contain' },
    },
    { 'data.json': '[1]' },
  );
  const widget = await addWidget(page, file);
  const dial = card(page, 'dial');
  const logged = page.waitForEvent('console', (message) => message.text() === '[dial] ready');
  const results = await within(dial, async () => {
    WidgetAPI.log('ready');
    WidgetAPI.setState({ a: 1 });
    WidgetAPI.setState({ b: 2 });
    let late;
    WidgetAPI.onMount(({ size }) => (late = size));
    const asset = await (await fetch(WidgetAPI.getAssetUrl('data.json'))).json();
    const error = await WidgetAPI.request('social:getFeed', {}).catch(({ message }) => message);
    return { late, asset, error };
  });
  await logged;
  expect(results).toEqual({
    late: { width: 600, height: 300 },
    asset: [1],
    error: expect.stringContaining('"social:getFeed" is not available'),
  });
  await expectReceived(dial).toEqual([['mount', {}, 'dial', { step: 5 }], { a: 1 }, { a: 1, b: 2 }]);
  await expect(widget.locator('body')).toHaveCSS('color', 'rgb(226, 232, 240)');

  await page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(() => within(dial, () => window.resized && innerWidth < 390)).toBe(true);
  const stage = () => {
    const { width, height } = document.body.getBoundingClientRect();
    return [
      document.body.offsetWidth,
      document.body.offsetHeight,
      Math.round(width - innerWidth),
      Math.round(width / height),
    ];
  };
  await expect.poll(async () => (await within(dial, stage)).join()).toBe('600,300,0,2');

  await within(dial, () => WidgetAPI.requestClose());
  await expect(page.locator('iframe')).toHaveCount(0);
  await reload(page);
  await page.evaluate(() => window.deskshop.use('dial'));
  expect(await within(dial, () => window.early)).toEqual({ a: 1, b: 2, closed: true });
});

test('a widget with its own messages gets its handshake and responses, and a module is called', async ({
  desktop: page,
}) => {
  const script = `const WidgetAPI = { send: (type, payload) => parent.postMessage({ type, payload }, '*') };
    addEventListener('message', ({ data: { type, payload } }) => {
      received.push([type, payload.instanceId ?? payload['widget-bg'] ?? payload.requestId, payload.config ?? payload.error]);
      if (type === 'widget:theme') WidgetAPI.send('widget:request', { action: 'social:getFeed', requestId: 1 });
      if (type === 'widget:response') WidgetAPI.send('REQUEST', { action: 'environment:get', requestId: 2 });
    });
    WidgetAPI.send('READY');
    WidgetAPI.send('widget:ready');`;
  await addWidget(page, sticker('feed', script, { config: { limit: 3 } }));
  await expectReceived(card(page, 'feed')).toEqual([
    ['INIT', 'stickernest/feed', { limit: 3 }],
    ['widget:init', 'stickernest/feed', { limit: 3 }],
    ['widget:theme', '#1a1a2e', undefined],
    ['widget:response', 1, expect.stringContaining('You are not signed in')],
    ['RESPONSE', 2, expect.stringContaining('not available')],
  ]);

  const module = { 'main.js': 'export function init(root, api) { root.append(api.widgetId); }' };
  const widget = await addWidget(page, sticker('plain', '', { entry: 'main.js' }, module));
  await expect(widget.locator('body')).toHaveText('plain');
  await chooseInMenu(card(page, 'plain'), 'Remove');
});

test('values cross wires once, to and from our own widgets, and broadcasts reach the unwired', async ({
  desktop: page,
}) => {
  const ports = { inputs: { set: { type: 'number' } }, outputs: { level: { type: 'number' } } };
  const api = `WidgetAPI.onInput('set', (value) => received.push(['input', value]));
    WidgetAPI.on('level', (value) => received.push(['on', value]));
    WidgetAPI.onEvent('*', (event) => received.push([event.type, event.payload]));`;
  const raw = `addEventListener('message', ({ data }) => {
      if (['pipeline:input', 'widget-input'].includes(data.type)) received.push([data.portName, data.value]);
      if (['widget:event', 'EVENT'].includes(data.type)) received.push([data.payload.type, data.payload.payload]);
    });
    window.send = (message) => parent.postMessage(message, '*');`;
  const old = `addEventListener('message', ({ data }) => {
      if (data.type === 'widget:event') received.push([data.payload.type, data.payload.payload]);
    });`;
  for (const [id, script] of Object.entries({ api, raw, old }))
    await addWidget(page, sticker(id, script, ports));
  const own = { inputs: [{ id: 'in', type: 'number' }], outputs: [{ id: 'out', type: 'number' }] };
  await addProbe(page, 'own', own, `ctx.ports.on('in', say);`);
  const [apiCard, rawCard, oldCard] = ['api', 'raw', 'old'].map((slug) => card(page, slug));

  await within(rawCard, () => {
    send({ type: 'widget:emit', payload: { type: 'level', payload: 1 } });
    send({ type: 'widget:broadcast', payload: { type: 'update', payload: 2 } });
    send({ type: 'EVENT', payload: { type: 'update', scope: 'canvas', payload: 3 } });
  });
  const broadcasts = [
    ['level', 1],
    ['update', 2],
    ['update', 3],
  ];
  await expectReceived(oldCard).toEqual(broadcasts);
  await expectReceived(apiCard).toEqual([['on', 1], ...broadcasts]);
  for (const box of [apiCard, oldCard]) await within(box, () => received.splice(0));

  await wire(page, 'api', 'api: level', 'raw: set');
  await wire(page, 'api', 'api: level', 'own: in');
  await wire(page, 'own', 'own: out', 'api: set');
  await wire(page, 'raw', 'raw: level', 'old: set');

  await run(page, 'own', (ctx) => ctx.ports.emit('out', 4));
  await expectReceived(apiCard).toEqual([['input', 4]]);
  await within(apiCard, () => {
    WidgetAPI.emitOutput('level', 5);
    WidgetAPI.emit('level', 6);
  });
  await expect(getOutput(page, 'own')).toHaveText('5;6;');
  await within(apiCard, () => {
    WidgetAPI.emitEvent({ type: 'update', scope: 'canvas', payload: 7 });
    WidgetAPI.emitEvent('update', 8);
  });
  await expectReceived(rawCard).toEqual([
    ['set', 5],
    ['set', 6],
    ['update', 7],
    ['update', 8],
  ]);
  await within(rawCard, () => send({ type: 'widget:output', outputId: 'level', data: 9 }));
  await expectReceived(oldCard).toEqual([
    ['level', 6],
    ['update', 7],
    ['update', 8],
    ['set', 9],
  ]);
});

test('a note survives a reload, and reaches a list that shares documents', async ({ desktop: page }) => {
  const listScript = `addEventListener('message', ({ data: { type, payload } }) => {
      if (type === 'RESPONSE') window.received = payload.result.documents.map(({ title }) => title);
    });
    const load = () => parent.postMessage({ type: 'REQUEST', payload: { action: 'document:list' } }, '*');
    WidgetAPI.on('document:created', load);
    WidgetAPI.onMount(load);`;
  const padScript = `WidgetAPI.onMount(async ({ state: { id } }) => {
      if (id) received.push((await WidgetAPI.request('document:get', { id })).document.content);
    });`;
  await addWidget(page, sticker('list', listScript));
  await addWidget(page, sticker('pad', padScript));
  const answers = await within(card(page, 'pad'), async () => {
    const request = (name, data) => WidgetAPI.request(`document:${name}`, data);
    const { id } = (await request('create', { title: 'Plants', category: 'note', tags: null })).document;
    WidgetAPI.setState({ id });
    await request('update', { id, updates: { content: 'Water the fern' } });
    await request('delete', (await request('create', { title: '' })).document);
    return Promise.all([
      request('toggleStarred', { id }),
      request('toggleArchived', { id }),
      request('search', { query: 'FERN' }),
      request('getByCategory', { category: 'todo' }),
      request('getStats'),
    ]);
  });
  expect(answers).toMatchObject([
    { success: true },
    { success: true },
    { documents: [{ title: 'Plants', starred: true, archived: true }] },
    { documents: [] },
    { totalDocuments: 1, totalWords: 3, byCategory: { note: 1 } },
  ]);
  await expectReceived(card(page, 'list')).toContain('Plants');
  await reload(page);
  await expectReceived(card(page, 'pad')).toEqual(['Water the fern']);
  await expectReceived(card(page, 'list')).toEqual(['Plants']);
});
