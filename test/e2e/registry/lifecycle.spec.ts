import {
  addWidget,
  COUNTER,
  card,
  expect,
  getSandboxFrame,
  inside,
  install,
  open,
  test,
  widgetFile,
} from '../harness.ts';

const use = (page, slug) => page.evaluate((name) => window.deskshop.use(name), slug);

test('each kind of failure is shown on its card, and logged', async ({ desktop: page }) => {
  const logged = [];
  page.on('console', (message) => logged.push(message.text()));
  const broken = {
    'never-ends': [await widgetFile('never-ends', 'await new Promise(() => {});'), 'not finished starting'],
    throws: [await widgetFile('throws', 'throw new Error("<b>kaput</b>");'), '<b>kaput</b>'],
    garbled: [await widgetFile('garbled', 'let let;'), 'let'],
    silent: [
      await widgetFile('silent', '', { files: { 'widget.js': '1 + 1' } }),
      "desktopModeWidgets['odd/silent']",
    ],
  };
  for (const [slug, [file]] of Object.entries(broken)) {
    await install(page, file);
    await use(page, slug);
  }
  const neighbour = await addWidget(page, widgetFile('neighbour', COUNTER));
  await neighbour.getByRole('button').click();
  await expect(neighbour.getByRole('button')).toHaveText('Count 1');

  for (const [slug, [, cause]] of Object.entries(broken)) {
    await expect(card(page, slug)).toHaveAttribute('data-state', 'failed');
    await expect(card(page, slug)).toContainText(cause);
    await expect(card(page, slug).getByRole('button', { name: 'Retry' })).toBeAttached();
    expect(logged.join()).toContain(`widget.${slug}`);
  }
});

test('teardown runs once, and what it saves is stored', async ({ desktop: page }) => {
  const body = `
    container.innerHTML = '<button>Teardowns ' + (ctx.storage.get('n') ?? 0) + '</button>';
    container.onclick = () => { ctx.close(); ctx.close(); };
    return async () => {
      await new Promise((done) => setTimeout(done, 50));
      ctx.storage.set('n', (ctx.storage.get('n') ?? 0) + 1);
    };`;
  const widget = await addWidget(page, widgetFile('tidy', body));
  await widget.getByRole('button').click();
  await expect(card(page, 'tidy')).toHaveCount(0);
  await use(page, 'tidy');
  await expect(widget.getByRole('button')).toHaveText('Teardowns 1');

  // Replacing a bundle restarts it on the same data.
  await install(page, await widgetFile('tidy', body, { manifest: { version: '2.0.0' } }));
  await expect(widget.getByRole('button')).toHaveText('Teardowns 2');

  // A teardown must not bring back data that the user had deleted.
  await page.evaluate(() => window.deskshop.uninstall('tidy', { deleteData: true }));
  await expect((await addWidget(page, widgetFile('tidy', body))).getByRole('button')).toHaveText(
    'Teardowns 0',
  );
});

test("ctx and ODD's globals are available in the frame", async ({ desktop: page }) => {
  const body = `
    ctx.storage.set('a', { deep: [1] });
    ctx.storage.set('b', 2);
    ctx.storage.remove('b');
    const before = [ctx.storage.get('a'), ctx.storage.get('b')];
    ctx.storage.clear();
    const received = [];
    __odd.events.once('ping', (value) => received.push(value));
    __odd.events.emit('ping', 1);
    __odd.events.emit('ping', 2);
    __odd.store.set({ user: { mood: 'fine' } });
    wp.hooks.addFilter('word', 'test/upper', (word) => word.toUpperCase());
    __odd.api.toast('Hello from inside');
    window.seen = {
      id: ctx.id, before, after: ctx.storage.get('a'), received, mood: __odd.store.get('user.mood'),
      word: wp.hooks.applyFilters('word', wp.i18n.__('hi')),
      card: container.closest('[data-widget-id]').dataset.widgetId,
    };`;
  await addWidget(page, widgetFile('globals', body));
  await expect(page.getByText('Hello from inside')).toBeVisible();
  expect(await (await getSandboxFrame(card(page, 'globals'))).evaluate(() => window.seen)).toEqual({
    id: 'odd/globals',
    before: [{ deep: [1] }, null],
    after: null,
    received: [1],
    mood: 'fine',
    word: 'HI',
    card: 'odd/globals',
  });
  expect(await page.evaluate(() => window.__odd.store.get('bundles.jsConfirmed'))).toBe(true);
});

test("the mount in the page's table works with any container and ctx", async ({ desktop: page }) => {
  await install(
    page,
    await widgetFile('counter', `${COUNTER}; return () => ctx.storage.set('closed', true);`),
  );
  expect(page.frames()).toHaveLength(1);
  await page.evaluate(() => {
    window.stored = { n: 41 };
    const storage = {
      get: (key) => stored[key] ?? null,
      set: (key, value) => Object.assign(stored, { [key]: value }),
    };
    const container = Object.assign(document.createElement('div'), { id: 'theirs' });
    container.style.cssText = 'position:fixed;inset:100px auto auto 0;width:200px;z-index:99';
    document.body.append(container);
    window.teardown = window.openStationWidgets['odd/counter'](container, { id: 'odd/counter', storage });
  });
  await inside(page.locator('#theirs')).getByRole('button', { name: 'Count 41' }).click();
  await page.evaluate(() => Promise.all([window.teardown(), document.querySelector('#theirs').remove()]));
  expect(await page.evaluate(() => window.stored)).toEqual({ n: 42, closed: true });
  await expect(page.locator('iframe')).toHaveCount(0);
});

test("a write that another host's storage rejects is undone, and the user is notified", async ({
  desktop: page,
}) => {
  await install(page, await widgetFile('counter', `${COUNTER}; ctx.storage.onChange(draw);`));
  await page.evaluate(() => {
    const container = Object.assign(document.createElement('div'), { id: 'theirs' });
    container.style.cssText = 'position:fixed;inset:100px auto auto 0;width:200px;z-index:99';
    document.body.append(container);
    window.desktopModeWidgets['odd/counter'](container, { storage: { get: () => null, set: () => false } });
  });
  const button = inside(page.locator('#theirs')).getByRole('button');
  await button.click();
  await expect(page.getByRole('alert')).toContainText('counter could not save. The page rejected the write.');
  await expect(button).toHaveText('Count 0');
});

test("a page's widget keeps its data when a bundle with the same slug is uninstalled with its data", async ({
  page,
  site,
}) => {
  await page.addInitScript(`window.desktopModeWidgets = { 'site/counter': (container, ctx) => {${COUNTER}} };
    if (top === window) localStorage['desktop-mode-widgets'] ??= '["site/counter"]';`);
  await open(page, site);
  const button = page.locator('[data-widget-id="site/counter"]').getByRole('button', { name: 'Count ' });
  await button.click();
  await install(page, await widgetFile('counter', COUNTER));
  await page.evaluate(() => window.deskshop.uninstall('counter', { deleteData: true }));
  await button.click();
  await page.reload();
  await expect(button).toHaveText('Count 2');
});

test('scripts of the page add widgets of their own', async ({ page, site }) => {
  await page.addInitScript(() => {
    window.desktopModeWidgets = {
      'site/early': (container, ctx) => {
        ctx.storage.set('visits', (ctx.storage.get('visits') ?? 0) + 1);
        container.textContent = `Visit ${ctx.storage.get('visits')}`;
      },
    };
  });
  await page.goto(site);
  await page.getByRole('button', { name: 'Add widget' }).click();
  await page.evaluate(() => {
    window.wp.desktop.registerWidget({ id: 'site/late', label: 'Latecomer', mount() {} });
    window.desktopModeWidgets = { 'site/assigned': () => {} };
  });
  const picker = page.getByRole('dialog');
  for (const name of ['Latecomer', 'assigned'])
    await expect(picker.getByText(name, { exact: true })).toBeVisible();
  await picker.getByText('early', { exact: true }).click();
  await expect(card(page, 'early')).toContainText('Visit 1');
  await page.reload();
  await expect(card(page, 'early')).toContainText('Visit 2');
  expect(page.frames()).toHaveLength(1);
});
