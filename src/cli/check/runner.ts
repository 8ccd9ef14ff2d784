import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import type { Logged } from '../../author/protocol.ts';
import { holdsCode, type Manifest } from '../../bundle/bundle.ts';
import { messageOf, type Notice } from '../../bundle/errors.ts';
import { authorRoutes } from '../author-page.ts';
import { reply, startServer } from '../server.ts';
import { traceToSource } from '../source/trace.ts';
import { launchClosed } from './closed-browser.ts';
import type { Checked, Trial } from './inspect.ts';

const VIEWPORT = { width: 1280, height: 900 };
const POINTER = { x: 640, y: 760 };
const AROUND_POINTER = { x: POINTER.x - 200, y: POINTER.y - 150, width: 320, height: 240 };
/** The desktop has its own, shorter limits. This one is for a browser that a bundle has brought to a halt. */
const TRIAL_MS = 120_000;
/** How long a started bundle is watched for errors from its first timers and frames. */
const WATCH_MS = 500;
/** A bundle may draw late, so a blank one gets several looks. */
const LOOKS = 6;

interface Runner {
  trial: Trial;
  close(): Promise<void>;
}

/** Runs bundles on the real desktop, in a browser with no network. Trials at work together get a page each. */
export async function startRunner(screenshots?: string): Promise<Runner> {
  if (screenshots) mkdirSync(screenshots, { recursive: true });
  const offered = new Map<string, Uint8Array>();
  const server = await startServer(
    {
      '/bundles/': async (name, response) => reply(response, 200, offered.get(name) ?? '', name),
      ...authorRoutes('check'),
    },
    0,
  );
  const browser = await launchClosed(server.url).catch(async (error: unknown) => {
    await server.close();
    throw error;
  });
  const idle: Page[] = [];
  const copies = new Map<string, number>();

  async function trial(checked: Checked): ReturnType<Trial> {
    const { slug } = checked.bundle.manifest;
    const copy = (copies.get(slug) ?? 0) + 1;
    copies.set(slug, copy);
    const name = copy === 1 ? slug : `${slug}.${copy}`;
    offered.set(`${name}.wp`, checked.bytes);
    const page = idle.pop() ?? (await openDesktop(browser, server.url));
    const picture = screenshots && join(screenshots, `${name}.png`);
    const deadline = setTimeout(() => void page.close(), TRIAL_MS);
    const found = await tryOut(page, checked, `bundles/${name}.wp`, picture).catch((error: unknown) => ({
      errors: [{ code: 'timeout', message: `The browser gave up on it: ${messageOf(error).split('\n')[0]}` }],
      warnings: [],
    }));
    clearTimeout(deadline);
    offered.delete(`${name}.wp`);
    // A bundle that failed may have left the page in any state.
    if (found.errors.length > 0) await page.context().close();
    else idle.push(page);
    return found;
  }

  return {
    trial,
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

async function openDesktop(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: VIEWPORT, serviceWorkers: 'block', acceptDownloads: false });
  page.setDefaultTimeout(TRIAL_MS);
  await page.goto(url);
  await page.waitForFunction(() => window.deskshopBench);
  return page;
}

async function tryOut(page: Page, checked: Checked, url: string, picture?: string): ReturnType<Trial> {
  const { manifest } = checked.bundle;
  const refusal = await page.evaluate((address) => window.deskshopBench.start(address), url);
  if (refusal) return { errors: [refusal], warnings: [] };

  const box = page.locator(`[data-slug="${manifest.slug}"][data-state]`).first();
  if (holdsCode(manifest))
    await box.and(page.locator(':not([data-state=loading])')).waitFor({ state: 'attached' });
  await page.waitForTimeout(WATCH_MS);
  if (manifest.type === 'cursor-set') {
    await page.mouse.move(AROUND_POINTER.x, AROUND_POINTER.y);
    await page.mouse.move(POINTER.x, POINTER.y, { steps: 12 });
  }

  const failed = async () => holdsCode(manifest) && (await box.getAttribute('data-state')) === 'failed';
  const framed = manifest.type === 'widget' || manifest.type === 'app';
  const blank = framed && !(await failed()) && (await staysBlank(page, box, failed));
  const clip = framed ? await areaOf(box) : manifest.type === 'cursor-set' ? AROUND_POINTER : undefined;
  if (picture) await page.screenshot({ path: picture, clip });
  const stopped = (await failed()) ? await box.innerText() : undefined;

  await page.evaluate(() => window.deskshopBench.clear());
  await box.waitFor({ state: 'detached' });
  const log = await page.evaluate(() => window.deskshopBench.log());
  const errors = noticesOf(log, 'error', checked);
  if (stopped !== undefined && errors.length === 0) errors.push({ code: 'script_error', message: stopped });
  if (blank && errors.length === 0) errors.push(blankNotice(manifest));
  return { errors, warnings: noticesOf(log, 'blocked', checked) };
}

async function staysBlank(page: Page, box: Locator, failed: () => Promise<boolean>): Promise<boolean> {
  const frame = box.locator('iframe').first();
  let blank = true;
  await page.evaluate(() => window.deskshopBench.isolate(true));
  for (let look = 0; blank && look < LOOKS; look++) {
    if (look > 0) await page.waitForTimeout(WATCH_MS);
    if (await failed()) break;
    const png = await page.screenshot({ clip: await areaOf(frame) });
    blank = await page.evaluate((image) => window.deskshopBench.isFlat(image), png.toString('base64'));
  }
  await page.evaluate(() => window.deskshopBench.isolate(false));
  return blank;
}

async function areaOf(element: Locator) {
  return (await element.boundingBox()) ?? undefined;
}

function noticesOf(log: Logged[], kind: Logged['kind'], { source, bundle }: Checked): Notice[] {
  const written = source?.inputs.size ? source : { inputs: bundle.files, sourceMaps: new Map() };
  const notices = log
    .filter((entry) => entry.kind === kind)
    .map((entry) => ({
      code: kind === 'blocked' ? 'blocked' : (entry.code ?? 'script_error'),
      message: traceToSource(entry, written),
    }));
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}

function blankNotice({ type }: Manifest): Notice {
  const place = type === 'app' ? 'window' : 'card';
  const message = `It runs, but its ${place} stays blank. Draw something at once, also with no data or network.`;
  return { code: 'blank_card', message };
}
