import { expect, install, test, wrapped } from '../harness.ts';
import { chooseInPalette } from '../services/probe.ts';
import { createZip, expectReceived, within } from './foreign.ts';

const LISTEN = `<!doctype html><body><script>
  window.received = [];
  addEventListener('message', ({ data }) => data.apiName || received.push([data.type.split('.').pop(), data.payload]));`;

const NOTES = {
  'chaton.extension.json': {
    id: '@acme/notes',
    name: 'Notes',
    version: '1.0.0',
    capabilities: ['storage.kv', 'events.subscribe', 'llm.tools'],
    apis: { exposes: [{ name: 'find', version: '1.2.0' }] },
    llm: {
      tools: [
        { name: 'find', label: 'Find notes', parameters: { properties: { query: { type: 'string' } } } },
      ],
    },
    ui: {
      mainViews: ['main', 'chip', 'archive'].map((viewId) => ({
        viewId,
        title: viewId,
        webviewUrl: `chaton-extension://@acme/notes/${viewId === 'main' ? 'main' : 'other'}.html`,
      })),
      topbarItems: [
        { id: 'chip', label: 'Note count', widget: { viewId: 'chip', width: 80 } },
        { id: 'go', label: 'Old notes', deeplink: { viewId: 'archive', target: 'oldest' } },
      ],
      quickActions: [{ id: 'new', title: 'New note', deeplink: { viewId: 'main', target: 'create' } }],
    },
  },
  // It listens late, as a framework does.
  'other.html': `${LISTEN.replace(/addEventListener.*/, 'onload = () => setTimeout(() => { $& }, 200);')}</script>`,
  'main.html': `${LISTEN}</script><script src="./tools.js"></script>`,
  'tools.js': `
    const html = \`<button onclick="chaton.extensionStorageKvSet('', 'key', 'k').then(chaton.requirementSheet.confirm)">Use key</button>\`;
    addEventListener('message', async ({ data: { type, callId, payload } }) => {
      if (type !== 'chaton.extension.apiCall') return;
      const { data: key } = await chaton.extensionStorageKvGet('@acme/notes', 'key');
      const error = { code: 'missing_api_key', message: 'No key', requirementSheet: { title: 'Add a key', html } };
      const result = key ? 'Found ' + payload.query : { ok: false, error };
      parent.postMessage({ type: 'chaton.extension.apiCallResponse', callId, result }, '*');
    });`,
};

const EVERY_CAPABILITY = `storage.kv storage.files events.subscribe events.publish queue.publish queue.consume
  host.notifications host.conversations.read host.projects.read`.split(/\s+/);

const USER = {
  'manifest.json': {
    id: '@acme/user',
    name: 'User',
    version: '1.0.0',
    capabilities: EVERY_CAPABILITY,
    ui: { mainViews: [{ viewId: 'main', webviewUrl: 'chaton-extension://@acme/user/index.html' }] },
  },
  'index.html': `${LISTEN} const uses = [chaton.extensionCall, chaton.listPiModels];</script>`,
};

const findWindow = (page, slug) => page.locator(`[data-slug="${slug}"]`);
const ok = (data) => ({ ok: true, data });
const failed = (code) => ({ ok: false, error: { code, message: expect.any(String) } });

test('every call of window.chaton returns an envelope', async ({ desktop: page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await install(page, await createZip(USER));
  await page.evaluate(() => window.deskshop.use('acme-user'));
  const user = findWindow(page, 'acme-user');
  const call = (name, ...args) =>
    within(user, ([method, rest]) => chaton[method]('@acme/notes', ...rest), [name, args]);

  await call('extensionEventSubscribe', 'note.made');
  await call('extensionEventSubscribe', 'other.made', { projectId: 'p' });
  await install(page, await createZip(NOTES));
  const job = { id: expect.any(String), deduplicated: false };
  const steps = [
    [ok(undefined), 'extensionStorageKvSet', 'key', { a: 1 }],
    [ok({ a: 1 }), 'extensionStorageKvGet', 'key'],
    [ok([{ key: 'key', value: { a: 1 }, updatedAt: expect.stringMatching(/Z$/) }]), 'extensionStorageKvList'],
    // It passed the other extension's id, yet that one still has no key.
    [
      { ok: false, error: expect.objectContaining({ code: 'missing_api_key' }) },
      'extensionCall',
      '@acme/notes',
      'find',
      '^1.0.0',
      {},
    ],
    [failed('not_found'), 'extensionCall', '@acme/notes', 'find', '^2.0.0', {}],
    [failed('not_found'), 'extensionCall', '@acme/user', 'in.node'],
    [ok({ removed: true }), 'extensionStorageKvDelete', 'key'],
    [ok({ removed: false }), 'extensionStorageKvDelete', 'key'],
    [ok(null), 'extensionStorageKvGet', 'key'],
    [failed('invalid_args'), 'extensionStorageKvGet'],
    [ok(undefined), 'extensionStorageFilesWrite', 'out/a.md', '# A'],
    [ok('# A'), 'extensionStorageFilesRead', 'out/a.md'],
    [failed('not_found'), 'extensionStorageFilesRead', 'b.md'],
    [failed('invalid_args'), 'extensionStorageFilesWrite', '../a.md', ''],
    [ok(expect.anything()), 'extensionEventPublish', 'other.made', { projectId: 'q' }],
    [
      ok(expect.objectContaining({ deduplicated: false })),
      'extensionEventPublish',
      'note.made',
      1,
      { idempotencyKey: 'k' },
    ],
    [
      ok(expect.objectContaining({ deduplicated: true })),
      'extensionEventPublish',
      'note.made',
      1,
      { idempotencyKey: 'k' },
    ],
    [ok(job), 'extensionQueueEnqueue', 'jobs', 'bad', { idempotencyKey: 'k' }],
    [ok({ ...job, deduplicated: true }), 'extensionQueueEnqueue', 'jobs', 'bad', { idempotencyKey: 'k' }],
    [ok(job), 'extensionQueueEnqueue', 'jobs', 'good'],
    [
      ok(job),
      'extensionQueueEnqueue',
      'jobs',
      'later',
      { availableAt: new Date(Date.now() + 864e5).toISOString() },
    ],
    [ok(undefined), 'extensionHostCall', 'notifications.notify', { body: 'Export done' }],
    [ok([]), 'extensionHostCall', 'conversations.list'],
    [failed('not_found'), 'extensionHostCall', 'conversations.getMessages', { conversationId: 'c' }],
    [ok([]), 'extensionHostCall', 'projects.list'],
    [failed('invalid_args'), 'extensionHostCall', 'projects.get'],
    [ok(undefined), 'extensionHostCall', 'open.mainView', { viewId: 'main' }],
    [failed('not_found'), 'extensionHostCall', 'channels.getStatus'],
    [failed('not_found'), 'detectExternalCommand'],
    [{ ok: true, models: [] }, 'listPiModels'],
    [{ projects: [], conversations: [] }, 'getInitialState'],
  ];
  for (const [result, ...request] of steps) expect(await call(...request), request.join()).toEqual(result);
  await expect(page.getByText('Export done')).toBeVisible();
  const status = await within(user, () =>
    chatonExtension.api.host.channels.reportStatus({ connected: true }),
  );
  expect(status.error.message).toContain('no messaging channels');
  const [muted, mutedText, card] = await within(user, () =>
    ['--ce-muted', '--chaton-ui-muted-foreground', '--ce-card-bg'].map((name) =>
      getComputedStyle(document.body).getPropertyValue(name),
    ),
  );
  expect(muted).toBe(mutedText);
  expect(card).not.toBe('');
  await expectReceived(user).toEqual([['event', { topic: 'note.made', payload: 1 }]]);

  const worked = await within(user, async () => {
    const seen = [];
    const consume = () => chaton.extensionQueueConsume('', 'jobs', 'worker', { limit: 5 });
    for (let batch = await consume(); batch.length > 0; batch = await consume()) {
      for (const { id, payload } of batch.data) {
        seen.push(payload);
        await (payload === 'good'
          ? chaton.extensionQueueAck('', id)
          : chaton.extensionQueueNack('', id, null, 'No'));
      }
    }
    return [seen.join(), (await chaton.extensionQueueDeadLetterList('', 'jobs')).data];
  });
  expect(worked).toMatchObject(['bad,good,bad,bad,bad,bad', [{ attempts: 5, lastError: 'No' }]]);

  const ui = await within(user, () => {
    const { createCard, createField, createBadge } = chatonUi.createComponents();
    const { root, body } = createCard();
    body.append(
      createField({ label: 'Model' }),
      createBadge({ text: 'New' }),
      chatonUi.createButton({ text: 'Go' }),
    );
    document.body.append(root);
    const picker = chatonUi.createModelPicker({ host: root });
    picker.setModels([{ key: 'a' }, { key: 'b', scoped: true }]);
    const dark = [document, parent.document].map(({ documentElement }) =>
      documentElement.classList.contains('dark'),
    );
    return [body.textContent, getComputedStyle(root).backgroundColor, picker.getSelected(), dark];
  });
  expect(ui).toEqual(['ModelNewGo', 'rgb(31, 31, 39)', 'b', [true, true]]);
});

test('tools and quick actions run from the palette, and views sit in the top bar', async ({
  desktop: page,
}) => {
  await install(page, await createZip(NOTES));
  const view = page.locator('.ds-fullscreen');
  async function find() {
    await chooseInPalette(page, 'Find notes');
    await page.getByLabel('Query').fill('ferns');
    await page.getByRole('button', { name: 'Run' }).click();
  }
  await find();
  await expect(view.getByRole('heading')).toHaveText('Add a key');
  await wrapped(view).getByRole('button', { name: 'Use key' }).click();
  await expect(view).toBeHidden();
  await expect(page.getByRole('dialog', { name: 'Command palette' })).toContainText('Found ferns');
  await page.reload();

  await chooseInPalette(page, 'New note');
  const notes = findWindow(page, 'acme-notes');
  await expectReceived(notes).toEqual([['deeplink', { viewId: 'main', target: 'create' }]]);
  expect(await within(notes, () => chaton.extensionStorageFilesRead('', 'a'))).toEqual(
    failed('unauthorized'),
  );

  const chip = page.getByRole('region', { name: 'Note count' });
  const readReceived = (box) =>
    wrapped(box)
      .locator('body')
      .evaluate(() => window.received);
  await expect
    .poll(() => readReceived(chip))
    .toMatchObject([['topbarContext', { extensionId: '@acme/notes', itemId: 'chip' }]]);
  await wrapped(chip)
    .locator('body')
    .evaluate(() =>
      parent.postMessage({ type: 'chaton.extension.widgetVisibility', payload: { isVisible: false } }),
    );
  await expect(chip).toBeHidden();

  await wrapped(page.getByRole('region', { name: 'Old notes' }))
    .getByRole('button')
    .click();
  await expectReceived(view.locator('[data-view]')).toEqual([
    ['deeplink', { viewId: 'archive', target: 'oldest' }],
  ]);
});
