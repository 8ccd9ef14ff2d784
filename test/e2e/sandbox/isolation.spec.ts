import { answerPrompt } from '../desktop/cards.ts';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  getSandboxFrame,
  inside,
  install,
  test,
  widgetFile,
  wrapped,
} from '../harness.ts';
import { listen } from './listener.ts';

let server;
test.beforeEach(async () => {
  server = await listen();
});
test.afterEach(() => server.close());

test('a widget cannot reach the page, its storage or a neighbour', async ({ desktop: page, site }) => {
  await page.evaluate(() => {
    // biome-ignore lint/suspicious/noDocumentCookie: the cookie is what the widget must not see
    document.cookie = 'session=secret';
    localStorage.setItem('page-key', 'secret');
  });
  await (await addWidget(page, widgetFile('neighbour', COUNTER))).getByRole('button').click();
  await addWidget(page, widgetFile('curious', 'window.ctx = ctx; container.textContent = "here";'));

  const frame = await getSandboxFrame(card(page, 'curious'));

  // The frame's `document.cookie` and `localStorage` are emulated, so these reads go around them.
  const realStorage = await frame.evaluate(() => {
    const child = document.body.appendChild(document.createElement('iframe')).contentWindow;
    const reads = {
      nativeCookie: () => Object.getOwnPropertyDescriptor(Document.prototype, 'cookie').get.call(document),
      pageCookie: () => top.document.cookie,
      pageStorage: () => top.localStorage.getItem('page-key'),
      childStorage: () => child.localStorage.getItem('page-key'),
    };
    return Object.fromEntries(
      Object.entries(reads).map(([name, read]) => {
        try {
          return [name, read()];
        } catch (error) {
          return [name, error.name];
        }
      }),
    );
  });
  expect(realStorage).toEqual({
    nativeCookie: 'SecurityError',
    pageCookie: 'SecurityError',
    pageStorage: 'SecurityError',
    childStorage: 'SecurityError',
  });
  expect(await page.evaluate(() => [document.cookie, localStorage.getItem('page-key')])).toEqual([
    'session=secret',
    'secret',
  ]);

  const seen = await frame.evaluate(async (elsewhere) => {
    const attempts = {
      page: () => top.document.title,
      neighbour: () => top.frames[0].document.title,
      database: () => indexedDB.open('deskshop'),
      navigate: () => top.location.replace(elsewhere),
      webrtc: () => new RTCPeerConnection(),
    };
    const allowed = Object.keys(attempts).filter((name) => {
      try {
        attempts[name]();
        return true;
      } catch {
        return false;
      }
    });
    return {
      allowed,
      cookie: document.cookie,
      stored: [localStorage.getItem('page-key'), ctx.storage.get('n'), ctx.storage.keys()],
      mounts: Object.keys(desktopModeWidgets),
      origin: window.origin,
    };
  }, server.origin);

  expect(seen).toEqual({
    allowed: [],
    cookie: '',
    stored: [null, null, []],
    mounts: ['odd/curious'],
    origin: 'null',
  });
  expect(page.url()).toBe(site);
  expect(server.requests).toEqual([]);
});

test('nothing reaches an undeclared origin until the user allows it', async ({ desktop: page }) => {
  const body = `
    const at = ${JSON.stringify(server.origin)};
    container.innerHTML = \`<p></p><img src="\${at}/img"><link rel="stylesheet" href="\${at}/css">
      <link rel="prefetch" href="\${at}/prefetch"><i style="background:url(\${at}/background)">.</i>
      <video src="\${at}/video"></video><object data="\${at}/object"></object><iframe src="\${at}/frame"></iframe>
      <form action="\${at}/form"></form>\`;
    container.querySelector('form').submit();
    container.append(Object.assign(document.createElement('script'), { src: at + '/script' }));
    navigator.sendBeacon(at + '/beacon');
    new Worker(URL.createObjectURL(new Blob([\`fetch('\${at}/worker').catch(() => {})\`])));
    const attempts = await Promise.allSettled([
      fetch(at + '/fetch').then((response) => response.text()),
      import(at + '/module'),
      new Promise((done) => { new WebSocket(at.replace('http', 'ws') + '/socket').onerror = done; }),
    ]);
    container.querySelector('p').textContent = attempts[0].value ?? 'blocked';`;
  const widget = await addWidget(page, widgetFile('caller', body));
  await expect(widget.locator('p')).toHaveText('blocked');
  await expect(card(page, 'caller')).toContainText('Needs permission');
  expect(server.requests).toEqual([]);

  await answerPrompt(card(page, 'caller'), 'Allow', server.origin.replace('http://', ''));
  await expect(wrapped(card(page, 'caller')).locator('p')).toHaveText('hello');
  expect(server.requests).toContain('/fetch');
  await expect.poll(() => server.requests).toContain('/frame');
  expect(server.requests).not.toContain('/form');
});

test('a declared origin is reached, and no other', async ({ desktop: page }) => {
  const other = await listen();
  const body = `
    const read = (at) => fetch(at).then((response) => response.text(), () => 'blocked');
    container.textContent = await read('${server.origin}') + ' ' + await read('${other.origin}');`;
  const widget = await addWidget(
    page,
    widgetFile('declared', body, { manifest: { network: [server.origin] } }),
  );
  await expect(widget.getByText('hello blocked')).toBeVisible();
  expect(other.requests).toEqual([]);
  other.close();
});

test('navigating itself counts as network', async ({ desktop: page }) => {
  const ways = {
    assign: `location.href = '${server.origin}/assign'`,
    refresh: `document.head.innerHTML += '<meta http-equiv="refresh" content="0;url=${server.origin}/refresh">'`,
    download: `Object.assign(document.createElement('a'), { href: '${server.origin}/download', download: 'x' }).dispatchEvent(new MouseEvent('click'))`,
  };
  for (const [slug, code] of Object.entries({ ...ways, wrapped: ways.assign })) {
    const manifest = { network: slug === 'wrapped' ? ['https://example.test'] : [] };
    const body = `container.innerHTML = '<button>Go</button>'; container.onclick = () => { ${code} };`;
    await (await addWidget(page, widgetFile(slug, body, { manifest }))).getByRole('button').click();
    await expect(card(page, slug)).toHaveAttribute('data-state', 'failed');
    await expect(card(page, slug)).toContainText('another page');
    await page.evaluate((id) => window.deskshop.remove(id), slug);
  }
  expect(server.requests).toEqual([]);
});

test('floods are limited, and the neighbours keep running', async ({ desktop: page }) => {
  const neighbour = await addWidget(page, widgetFile('neighbour', COUNTER));
  await addWidget(page, widgetFile('noisy', 'for (let n = 0; n < 500; n++) __odd.api.toast("Toast " + n);'));
  await expect(page.getByText('Toast 2', { exact: true })).toBeVisible();
  await expect(page.getByText('Toast 499')).toHaveCount(0);

  await install(
    page,
    await widgetFile('flood', 'setInterval(() => { for (let n = 0; n < 5000; n++) ctx.toast(n); });'),
  );
  await page.evaluate(() => window.deskshop.use('flood'));
  await expect(card(page, 'flood')).toContainText('too many messages');
  await neighbour.getByRole('button').click();
  await expect(inside(card(page, 'neighbour')).getByRole('button')).toHaveText('Count 1');
});
