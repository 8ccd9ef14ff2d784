import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';
import JSZip from 'jszip';

export { expect };

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const AXE = readFileSync(fileURLToPath(import.meta.resolve('axe-core/axe.min.js')), 'utf8');

/**
 * Runs a serving command of the built CLI until `stop()`. Unless `args` say otherwise, it takes a free port and a
 * temporary data folder, which goes when it stops.
 */
export async function serve(args = ['serve'], options = {}) {
  const tempDir = mkdtempSync(join(tmpdir(), 'deskshop-data-'));
  const dataDir = args.includes('--data') ? args[args.indexOf('--data') + 1] : tempDir;
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('DESKSHOP_'));
  const env = { ...Object.fromEntries(inherited), ...options.env, DESKSHOP_DATA: dataDir };
  const port = args.includes('--port') ? [] : ['--port', '0'];
  const child = spawn(process.execPath, [CLI, ...args, ...port], { ...options, env });
  child.on('exit', () => rmSync(tempDir, { recursive: true, force: true }));
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const collect = (chunk) => {
      output += chunk;
      const match = output.match(/http:\/\/127\.0\.0\.1:\d+\S*/);
      if (match) resolve(match[0]);
    };
    child.stdout.on('data', collect);
    child.stderr.on('data', collect);
    child.on('exit', () => reject(new Error(output)));
  });
  const exited = once(child, 'exit');
  return {
    url,
    dataDir,
    output: () => output,
    /** The one-time link that signs a browser in as the owner. */
    getSignInLink: () => output.match(/\S+#sign-in=\S+/)[0],
    readOwnerToken: () => readFileSync(join(dataDir, 'owner-token'), 'utf8'),
    stop: (signal = 'SIGTERM') => child.kill(signal) && exited,
  };
}

/** Returns a widget's `.wp`, ready for `setInputFiles`. `body` is the body of `mount(container, ctx)`. */
export async function widgetFile(slug, body, { manifest = {}, files = {} } = {}) {
  const zip = new JSZip();
  const all = {
    'manifest.json': JSON.stringify({ type: 'widget', slug, name: slug, version: '1.0.0', ...manifest }),
    'widget.js': `window.desktopModeWidgets['odd/${slug}'] = async function (container, ctx) {\n${body}\n};`,
    ...files,
  };
  for (const [path, content] of Object.entries(all)) zip.file(path, content);
  const buffer = await zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' });
  return { name: `${slug}.wp`, mimeType: 'application/zip', buffer };
}

/** A button that shows how often it was clicked, and remembers it. */
export const COUNTER = `
  const button = container.appendChild(document.createElement('button'));
  const draw = () => { button.textContent = 'Count ' + (ctx.storage.get('n') ?? 0); };
  button.onclick = () => { ctx.storage.set('n', (ctx.storage.get('n') ?? 0) + 1); draw(); };
  draw();`;

export async function open(page, url) {
  await page.goto(url);
  await ready(page);
}

export async function ready(page) {
  await page.waitForFunction(() => window.deskshop);
  await page.evaluate(() => window.deskshop.ready);
}

export async function reload(page) {
  await page.reload();
  await ready(page);
}

/** Installs through `window.deskshop`, agreeing to the consent sheet if it shows. */
export async function install(page, file) {
  const installing = page.evaluate(
    ([name, base64]) => {
      const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      return window.deskshop.install(new File([bytes], name)).then(
        (bundle) => ({ bundle }),
        ({ code, message }) => ({ error: { code, message } }),
      );
    },
    [file.name, file.buffer.toString('base64')],
  );
  const allow = page.getByRole('button', { name: 'Allow and install' });
  // Looking for the sheet without a pause would take the processor from the install.
  while (!(await Promise.race([installing, sleep(100)]))) {
    if (await allow.isVisible()) {
      await allow.click();
      break;
    }
  }
  const { bundle, error } = await installing;
  if (error) throw Object.assign(new Error(error.message), error);
  return bundle;
}

export const card = (page, slug, nth = 0) => page.locator(`[data-widget-id][data-slug="${slug}"]`).nth(nth);

/** Locates the content of a card's sandboxed frame on Deskshop's own site. */
export const inside = (cardLocator) => cardLocator.frameLocator('iframe');

/**
 * Like `inside`, for any other page or a bundle with a network permission. There, a wrapper frame holds the
 * sandbox.
 */
export const wrapped = (cardLocator) =>
  cardLocator.frameLocator('iframe:not([sandbox])').frameLocator('iframe');

/** Returns `inside` or `wrapped`, whichever applies to a running card. */
export async function getSandbox(cardLocator) {
  const isSandbox = await cardLocator.locator('iframe').evaluate((frame) => frame.hasAttribute('sandbox'));
  return isSandbox ? inside(cardLocator) : wrapped(cardLocator);
}

/** Installs a widget, adds it and waits until it runs. Returns the inside of its card. */
export async function addWidget(page, file) {
  const { slug } = await install(page, await file);
  await page.evaluate((name) => window.deskshop.use(name), slug);
  await expect(card(page, slug)).toHaveAttribute('data-state', 'running');
  return getSandbox(card(page, slug));
}

/** `site` is the URL of the built site, and `desktop` is a page that has it open. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await serve();
      await use(server.url);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  desktop: async ({ page, site }, use) => {
    await open(page, site);
    await use(page);
  },
});

const NO_ANIMATIONS = `*, ::before, ::after, ::backdrop {
  animation-delay: 0s !important;
  animation-duration: 0s !important;
  transition: none !important;
}`;

/**
 * Fails on any serious or critical violation that axe finds in `scope`, which is a page or a frame. It checks what
 * is on the screen now, so wait for a dialog or a panel first: many of them load on demand.
 */
export async function expectAccessible(scope) {
  if (await scope.evaluate(() => !window.axe)) await scope.evaluate(AXE);
  const violations = await scope.evaluate(async (css) => {
    // A colour that is fading in would be measured wrongly. Waiting is not enough, because a fade can start at
    // any time during the check, so CSS animations are turned off until it ends.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    // Animations that a script started ignore the style sheet.
    await Promise.allSettled(
      document
        .getAnimations()
        .filter((animation) => animation.effect.getComputedTiming().endTime !== Infinity)
        .map((animation) => animation.finished),
    );
    // Describing the elements that pass, and sending them here, would take longer than the checks.
    const results = await window.axe.run(document, { iframes: false, resultTypes: ['violations'] });
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    return results.violations;
  }, NO_ANIMATIONS);
  const problems = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    );
  expect(problems).toEqual([]);
}

/** Returns the Playwright frame of a card's sandbox, for `evaluate`. */
export async function getSandboxFrame(cardLocator) {
  return (await (await getSandbox(cardLocator)).locator('html').elementHandle()).ownerFrame();
}
