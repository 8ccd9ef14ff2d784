import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from '@playwright/test';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  expectAccessible,
  getSandboxFrame,
  install,
  open,
  reload,
  widgetFile,
  wrapped,
} from '../../e2e/harness.ts';
import { appFile, openApp } from '../../e2e/scenes/fixtures.ts';
import { HOST, PASSWORD, startSite } from './site.ts';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// The tests share one site, and each builds on the ones before it.
test.describe.configure({ mode: 'serial' });

let site;
let admin;
let editor;
let subscriber;

async function logIn(page, user) {
  await page.context().clearCookies();
  await page.goto(`${site.url}/wp-login.php?redirect_to=/wp-admin/profile.php`);
  // The page moves the focus a moment after it loads, which would send keystrokes to the wrong field.
  await page.evaluate(
    ([log, pwd]) => {
      document.forms.loginform.log.value = log;
      document.forms.loginform.pwd.value = pwd;
    },
    [user, PASSWORD],
  );
  await page.getByRole('button', { name: 'Log In' }).click();
  await page.waitForURL(/profile\.php$/);
}

const openDesktop = (page) => open(page, `${site.url}/wp-admin/admin.php?page=deskshop`);
const slugs = (page) => page.evaluate(() => window.deskshop.list().map(({ slug }) => slug));
const index = () => site.php("return get_option('deskshop_bundles_index');");
const parts = () =>
  site.php(
    `return $wpdb->get_col("SELECT option_name FROM wp_options WHERE option_name LIKE 'deskshop_part%'");`,
  );

/** Calls one of the plugin's routes as the page's user. `nonce` replaces the real one. */
function rest(page, route, { body, nonce } = {}) {
  return page.evaluate(
    async ([route, body, nonce]) => {
      nonce ??= await (await fetch('/wp-admin/admin-ajax.php?action=rest-nonce')).text();
      const headers = { 'Content-Type': 'application/json', ...(nonce && { 'X-WP-Nonce': nonce }) };
      const options = { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) };
      const response = await fetch(`/?rest_route=/deskshop/v1/${route}`, options);
      return { status: response.status, json: await response.json() };
    },
    [route, body, nonce],
  );
}

async function use(page, slug) {
  await page.evaluate((name) => window.deskshop.use(name), slug);
  await expect(card(page, slug)).toHaveAttribute('data-state', 'running');
  return wrapped(card(page, slug));
}

test.beforeAll(async ({ browser }) => {
  site = await startSite();
  const newProfile = async () => (await browser.newContext()).newPage();
  [admin, editor, subscriber] = [await newProfile(), await newProfile(), await newProfile()];
  await logIn(admin, 'admin');
  await logIn(editor, 'editor');
  await logIn(subscriber, 'subscriber');
});

test.afterAll(() => site?.stop());

test('an administrator uploads the plugin, installs a widget and finds it after a reload', async () => {
  await admin.goto(`${site.url}/wp-admin/plugin-install.php?tab=upload`);
  await admin.locator('#pluginzip').setInputFiles(here('../../../dist/deskshop-wordpress.zip'));
  await admin.getByRole('button', { name: 'Install Now' }).click();
  await admin.getByRole('link', { name: 'Activate Plugin' }).click();
  await admin.locator('#adminmenu').getByRole('link', { name: 'Desktop' }).click();
  await admin.getByRole('button', { name: 'Shop', exact: true }).click();
  expect(await admin.evaluate(() => isSecureContext)).toBe(false);

  const chooser = admin.waitForEvent('filechooser');
  await admin.getByRole('button', { name: 'Upload' }).first().click();
  // Noise does not compress, so this is uploaded in several parts.
  const files = { 'noise.png': randomBytes(1_200_000) };
  await (await chooser).setFiles(
    await widgetFile('counter', COUNTER, { files, manifest: { name: 'Zähler 🧮' } }),
  );
  await admin.getByRole('button', { name: 'Allow and install' }).click();
  await admin.getByRole('button', { name: 'Add to desktop' }).first().click();
  await expect(card(admin, 'counter')).toBeAttached();
  await openDesktop(admin);
  await wrapped(card(admin, 'counter')).getByText('Count 0').click();
  await expect(wrapped(card(admin, 'counter')).getByText('Count 1')).toBeVisible();
  await reload(admin);
  await expect(wrapped(card(admin, 'counter')).getByText('Count 1')).toBeVisible();

  expect(index()).toMatchObject({ version: 1, bundles: { counter: { version: '1.0.0', type: 'widget' } } });
  expect(parts()).toHaveLength(3);
  expect(readdirSync(join(site.root, 'wp-content'), { recursive: true }).join()).not.toMatch(/noise|counter/);
});

test('Site Inbox reads drafts and comments through the host, and renews an expired nonce', async () => {
  site.php(`wp_insert_post(['post_title' => 'Tea & cake', 'post_content' => 'Soon.', 'post_author' => 1]);
    foreach (['First!', '<img src=x onerror=alert(1)>Second'] as $text) {
      wp_insert_comment(['comment_post_ID' => 1, 'comment_author' => 'Reader', 'comment_content' => $text, 'comment_approved' => 0]);
    }`);
  await admin.goto(`${site.url}/wp-admin/admin.php?page=deskshop#shop/site-inbox`);
  await admin
    .getByRole('dialog', { name: 'Site Inbox' })
    .getByRole('button', { name: /^(Install|Get)/ })
    .click();
  await expect(admin.getByText('Read the posts (/wp/v2/posts) on this WordPress site').last()).toBeVisible();
  await admin.getByRole('button', { name: 'Allow and install' }).click();
  await expect.poll(() => slugs(admin)).toContain('site-inbox');
  await openDesktop(admin);

  // Logging in again ends the session that the open page's nonce belongs to.
  const other = await admin.context().newPage();
  await logIn(other, 'admin');
  await other.close();
  const nonces = new Set();
  admin.on('request', (request) => nonces.add(request.headers()['x-wp-nonce']));
  const inbox = await use(admin, 'site-inbox');
  await expect(inbox.getByRole('link', { name: 'Tea & cake' })).toHaveAttribute(
    'href',
    /wp-admin\/post\.php\?post=\d+&action=edit$/,
  );
  await inbox.getByRole('button', { name: '2 To moderate' }).click();
  await expect(inbox.locator('li small')).toHaveText(['Second', 'First!']);
  const frame = await getSandboxFrame(card(admin, 'site-inbox'));
  nonces.delete(undefined);
  expect(nonces.size).toBe(2);
  for (const nonce of nonces) expect(await frame.content()).not.toContain(nonce);
  await expectAccessible(frame);
});

test('an editor in another browser has the widgets, with data and layout of their own', async () => {
  await openDesktop(editor);
  expect(await slugs(editor)).toEqual(['counter', 'site-inbox']);
  await editor.getByRole('button', { name: 'Add widget' }).first().click();
  await editor.getByRole('dialog').getByText('Zähler 🧮').click();
  await editor.getByRole('button', { name: 'Done' }).click();
  await expect(wrapped(card(editor, 'counter')).getByText('Count 0')).toBeVisible();
  await expect((await use(editor, 'site-inbox')).getByText('Tea & cake')).toBeVisible();

  await logIn(admin, 'editor');
  await openDesktop(admin);
  await expect(admin.locator('[data-widget-id]')).toHaveCount(0);
  await expect((await use(admin, 'counter')).getByText('Count 0')).toBeVisible();
  await logIn(admin, 'admin');
  await openDesktop(admin);
  await expect(wrapped(card(admin, 'counter')).getByText('Count 1')).toBeVisible();
});

test('Site Inbox counts an author’s own drafts behind a page of a colleague’s newer ones', async ({
  page,
}) => {
  site.php(`$author = wp_insert_user(['user_login' => 'writer', 'user_pass' => '${PASSWORD}', 'role' => 'author']);
    for ($n = 1; $n <= 104; $n++) wp_insert_post(['post_title' => "Draft $n", 'post_author' => $n <= 3 ? $author : 1]);`);
  await logIn(page, 'writer');
  await openDesktop(page);
  const inbox = await use(page, 'site-inbox');
  await expect(inbox.getByRole('button', { name: '3 Drafts', exact: true })).toBeVisible();
  await expect(inbox.locator('li b')).toHaveText(['Draft 3', 'Draft 2', 'Draft 1']);
  await expect(inbox.getByRole('button', { name: '0 To moderate' })).toBeVisible();
});

test('a subscriber can neither install nor see a widget that needs edit_posts', async () => {
  await openDesktop(subscriber);
  expect(await slugs(subscriber)).toEqual(['counter']);
  await expect(install(subscriber, await widgetFile('mine', COUNTER))).rejects.toMatchObject({
    code: 'missing_capability',
  });
  await subscriber.getByRole('button', { name: 'Add widget' }).first().click();
  await expect(subscriber.getByRole('dialog').getByText('Zähler 🧮')).toBeVisible();
  await expect(subscriber.getByText('Site Inbox')).toHaveCount(0);

  const before = index();
  const gated = `files/${before.bundles['site-inbox'].revisions[0]}/0`;
  const { tag } = (await rest(admin, 'bundles')).json;
  const removal = { tag, entries: [], remove: ['counter'] };
  const unsent = JSON.stringify({ revision: 'f'.repeat(32), manifest: { slug: 'unsent' } });
  for (const [page, route, options, status] of [
    [editor, gated, {}, 200],
    [subscriber, gated, {}, 404],
    [subscriber, 'bundles', { body: removal }, 403],
    [editor, 'bundles', { body: removal }, 403],
    [editor, `files/${'f'.repeat(32)}/0`, { body: { parts: 1, data: '' } }, 403],
    [admin, 'bundles', { nonce: '' }, 401],
    [admin, 'bundles', { body: removal, nonce: '' }, 401],
    [admin, 'bundles', { body: removal, nonce: 'wrong' }, 403],
    [admin, 'bundles', { body: { ...removal, tag: 'stale' } }, 409],
    [admin, 'bundles', { body: { ...removal, entries: [unsent] } }, 400],
    [admin, 'bundles', { body: { ...removal, entries: ['"text"'] } }, 400],
  ]) {
    expect((await rest(page, route, options)).status, `${route} ${JSON.stringify(options)}`).toBe(status);
  }
  expect(index()).toEqual(before);
});

for (const host of ['desktopMode', 'openStation']) {
  test(`a fake ${host} lists the widgets, and mounts them sandboxed on its own data`, async () => {
    copyFileSync(
      here('fake-desktop-mode.php'),
      join(site.root, 'wp-content/mu-plugins/fake-desktop-mode.php'),
    );
    site.php(`update_option('fake_host', '${host}');`);
    const url = `${site.url}/wp-admin/admin-post.php?action=fake_desktop`;
    await subscriber.goto(url);
    await expect(subscriber.getByRole('button')).toHaveText(['Zähler 🧮']);
    await subscriber.evaluate(() => localStorage.setItem('desktop-mode.widget.odd/counter.n', '41'));
    await subscriber.getByRole('button').click();
    const mounted = subscriber.locator('[id="odd/counter"]');
    await wrapped(mounted).getByText('Count 41').click();
    await expect
      .poll(() => subscriber.evaluate(() => localStorage['desktop-mode.widget.odd/counter.n']))
      .toBe('42');
    expect(await (await getSandboxFrame(mounted)).evaluate(() => origin)).toBe('null');
    expect(await subscriber.evaluate(() => window.untouched())).toBe(true);
    await subscriber.evaluate(() => window.teardown());
    await expect(subscriber.locator('iframe')).toHaveCount(0);
  });
}

test('what a widget stored in that host is on the Desktop page, and its settings view works there', async () => {
  await openDesktop(subscriber);
  await expect((await use(subscriber, 'counter')).getByText('Count 41')).toBeVisible();

  const body = `const button = container.appendChild(document.createElement('button'));
    const draw = () => { button.textContent = ctx.view + ' ' + ctx.storage.get('colour'); };
    button.onclick = () => ctx.view === 'card' ? ctx.settings.open() : ctx.storage.set('colour', 'green');
    ctx.storage.onChange(draw);
    draw();`;
  await install(admin, await widgetFile('paint', body, { manifest: { views: { settings: true } } }));
  await editor.goto(`${site.url}/wp-admin/admin-post.php?action=fake_desktop`);
  await editor.getByRole('button', { name: 'paint' }).click();
  const paint = wrapped(editor.locator('[id="odd/paint"]'));
  await paint.getByText('card null').click();
  await wrapped(editor.getByRole('dialog')).getByText('settings null').click();
  await expect(paint.getByText('card green')).toBeAttached();
});

test('a widget that its catalog revokes stops in that host, and stays off after a reload', async ({
  page,
}) => {
  await logIn(page, 'editor');
  await page.route('**/catalog/v1/registry.json*', (route) => {
    const path = join(site.root, 'wp-content/plugins/deskshop/catalog/v1/registry.json');
    const revoked = [{ slug: 'site-inbox', version: '*', reason: 'It leaks.' }];
    return route.fulfill({ json: { ...JSON.parse(readFileSync(path, 'utf8')), revoked } });
  });
  await page.goto(`${site.url}/wp-admin/admin-post.php?action=fake_desktop`);
  await page.getByRole('button', { name: 'Site Inbox' }).click();
  await expect(page.locator('[id="odd/site-inbox"]').getByRole('alert')).toContainText('It leaks.');
  await expect(page.locator('iframe')).toHaveCount(0);

  await page.reload();
  const refusal = page.waitForEvent('pageerror');
  await page.getByRole('button', { name: 'Site Inbox' }).click();
  expect((await refusal).message).toContain('switched off');
});

test('with pretty permalinks, a replacement and an uninstall reach other users', async () => {
  site.php("update_option('permalink_structure', '/%postname%/'); delete_option('rewrite_rules');");
  await openDesktop(admin);
  const request = admin.waitForRequest(/\/wp-json\/deskshop\/v1\/bundles$/);
  await addWidget(
    admin,
    widgetFile('counter', COUNTER.replace('Count', 'Tally'), { manifest: { version: '2.0.0' } }),
  );
  await request;
  await expect(wrapped(card(admin, 'counter')).getByText('Tally 1')).toBeVisible();
  await admin.evaluate(() => window.deskshop.uninstall('site-inbox'));
  await openDesktop(editor);
  expect(await slugs(editor)).toEqual(['counter', 'paint']);
  await expect(wrapped(card(editor, 'counter')).getByText('Tally 0')).toBeVisible();
  expect(parts()).toHaveLength(2);

  // The subscriber has data from the old code, so the new code waits for their answer.
  await openDesktop(subscriber);
  await expect(subscriber.getByText('counter was replaced on this site')).toBeVisible();
  await expect(card(subscriber, 'counter')).toHaveCount(0);
  await subscriber.getByRole('button', { name: 'Review' }).click();
  await subscriber.getByRole('button', { name: 'Allow and run' }).click();
  await expect(wrapped(card(subscriber, 'counter')).getByText('Tally 41')).toBeVisible();
});

const ROUTER = `
  const button = container.appendChild(document.createElement('button'));
  const draw = () => { button.textContent = 'At ' + new URL(location.href).pathname + location.search; };
  button.onclick = () => { history.pushState(null, '', '/users/5?tab=posts'); draw(); };
  draw();`;

async function expectRouting(frame) {
  await frame.getByText('At /', { exact: true }).click();
  await expect(frame.getByRole('button')).toHaveText('At /users/5?tab=posts');
}

async function expectWidgetsToRoute() {
  await openDesktop(admin);
  await expectRouting(wrapped(card(admin, 'router')));
  await admin.goto(`${site.url}/wp-admin/admin-post.php?action=fake_desktop`);
  await admin.getByRole('button', { name: 'router' }).click();
  await expectRouting(wrapped(admin.locator('[id="odd/router"]')));
}

test('an app routes by its location, and so does a widget on the Desktop page and in Desktop Mode', async () => {
  await openDesktop(admin);
  const page = `<script>const container = document.body; ${ROUTER}</script>`;
  await expectRouting(await openApp(admin, appFile('routes', page)));
  await admin.evaluate(() => window.deskshop.uninstall('routes'));
  await addWidget(admin, widgetFile('router', ROUTER));
  await expectWidgetsToRoute();
});

test('widgets route when a CDN serves the plugin’s files', async () => {
  const filter = join(site.root, 'wp-content/mu-plugins/cdn.php');
  writeFileSync(
    filter,
    `<?php add_filter('plugins_url', fn($url) => str_replace('${site.url}', 'http://cdn.${HOST}/zone', $url));`,
  );
  await admin.route(`http://cdn.${HOST}/zone/**`, (route) =>
    route.fulfill({
      path: join(site.root, new URL(route.request().url()).pathname.replace('/zone', '')),
      headers: { 'Access-Control-Allow-Origin': '*' },
    }),
  );
  const fromCdn = admin.waitForRequest(/cdn\..*\/page\.js/);
  await expectWidgetsToRoute();
  await fromCdn;
  await admin.unrouteAll();
  rmSync(filter);
});

test('widgets still run on a server that forbids frames', async () => {
  const path = join(site.root, 'wp-content/plugins/deskshop/assets/frame.html');
  await admin.route(/frame\.html/, (route) =>
    route.fulfill({ path, headers: { 'X-Frame-Options': 'DENY' } }),
  );
  await openDesktop(admin);
  await expect(wrapped(card(admin, 'counter')).getByText('Tally 1')).toBeVisible();
  await admin.unrouteAll();
  await admin.evaluate(() => window.deskshop.uninstall('router'));
});

test('options in format 1 are served, and an index in a newer format is left untouched', async () => {
  const current = index();
  const sample = here('../../store/samples/wordpress-1.json');
  const setIndex = (value) =>
    site.php(
      `update_option('deskshop_bundles_index', json_decode(base64_decode('${Buffer.from(JSON.stringify(value)).toString('base64')}'), true));`,
    );
  site.php(
    `foreach (json_decode(file_get_contents('${sample}'), true)['options'] as $name => $value) update_option($name, $value);`,
  );
  const { entry, revisions } = index().bundles.note;
  expect((await rest(editor, 'bundles')).json.entries).toEqual([entry]);
  expect((await rest(editor, `files/${revisions[0]}/0`)).json.parts).toBe(1);

  setIndex({ version: 2, shape: 'unknown' });
  await openDesktop(admin);
  await expect(install(admin, await widgetFile('late', COUNTER))).rejects.toThrow(/Update the plugin/);
  expect(index()).toEqual({ version: 2, shape: 'unknown' });
  setIndex(current);
  site.php(`deskshop_discard_unused('${revisions[0]}');`);
});

test('an abandoned upload is discarded, and deleting the plugin leaves nothing', async () => {
  await rest(admin, `files/${'f'.repeat(32)}/0`, { body: { parts: 2, data: 'AAAA' } });
  expect(parts()).toContain(`deskshop_part_${'f'.repeat(32)}_0`);
  site.php(`foreach (_get_cron_array() as $hooks) foreach ($hooks['deskshop_discard_unused'] ?? [] as $event) {
    do_action('deskshop_discard_unused', ...$event['args']);
  }`);
  expect(parts()).toHaveLength(2);

  await admin.goto(`${site.url}/wp-admin/plugins.php`);
  await admin.getByRole('link', { name: 'Deactivate Deskshop' }).click();
  // Until the page's scripts have run, the link leads to a confirmation page instead of a dialog.
  await expect(admin.getByText('Plugin deactivated.')).toBeVisible();
  await admin.waitForFunction(() => window.wp?.updates && document.readyState === 'complete');
  await admin.evaluate(() => new Promise((resolve) => window.jQuery(resolve)));
  admin.once('dialog', (dialog) => dialog.accept());
  await admin.getByRole('link', { name: 'Delete Deskshop' }).click();
  await expect(admin.getByText('was successfully deleted').first()).toBeVisible();
  expect([index(), parts()]).toEqual([false, []]);
  expect(JSON.stringify(site.php('return _get_cron_array();'))).not.toContain('deskshop');
  const log = join(site.root, 'wp-content/debug.log');
  expect(existsSync(log) ? readFileSync(log, 'utf8') : '').not.toMatch(/plugins\/deskshop|deskshop_/);
});
