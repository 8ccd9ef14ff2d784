import type { Locator, Page } from 'playwright-core';
import { hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { Notice } from '../../common/errors.ts';
import type { Logged, Paint } from '../../protocol/author.ts';
import { traceToSource } from '../source/trace.ts';
import type { Checked, Findings } from './inspect.ts';

const POINTER = { x: 640, y: 760 };
const AROUND_POINTER = { x: POINTER.x - 200, y: POINTER.y - 150, width: 320, height: 240 };
/** How long a started bundle is watched for errors from its first timers and frames. */
const WATCH_MS = 500;
/** A bundle may draw late, so a blank one gets several looks. */
const LOOKS = 6;
/** Browsers tell of this as an error, though nothing threw and the resize is delivered a frame later. */
const RESIZE_LOOP = /^ResizeObserver loop/;

/** Installs the bundle at `url`, watches it run, saves its `picture`, and removes it again. */
export async function tryOut(page: Page, checked: Checked, url: string, picture?: string): Promise<Findings> {
  const { manifest } = checked.bundle;
  const refusal = await page.evaluate((address) => window.deskshopChecker.start(address), url);
  if (refusal) return { errors: [refusal], warnings: [] };

  const box = page.locator(`[data-slug="${manifest.slug}"][data-state]`).first();
  if (hasCode(manifest)) {
    await box.and(page.locator(':not([data-state=loading])')).waitFor({ state: 'attached' });
  }
  await page.waitForTimeout(WATCH_MS);
  if (manifest.type === 'cursor-set') {
    await page.mouse.move(AROUND_POINTER.x, AROUND_POINTER.y);
    await page.mouse.move(POINTER.x, POINTER.y, { steps: 12 });
  }

  const failed = async () => hasCode(manifest) && (await box.getAttribute('data-state')) === 'failed';
  const framed = manifest.type === 'widget' || manifest.type === 'app';
  const paint = framed ? await paintOf(box, failed) : undefined;
  const clip = framed ? await areaOf(box) : manifest.type === 'cursor-set' ? AROUND_POINTER : undefined;
  if (picture) await page.screenshot({ path: picture, clip });
  const stopped = (await failed()) ? await box.innerText() : undefined;

  await page.evaluate(() => window.deskshopChecker.clear());
  await box.waitFor({ state: 'detached' });
  const found = findingsIn(await page.evaluate(() => window.deskshopChecker.log()), checked);
  if (found.errors.length > 0) return found;
  if (stopped !== undefined) found.errors.push({ code: 'script_error', message: stopped });
  else if (paint) judgePaint(paint, manifest, found);
  return found;
}

/** Gives nothing for a bundle that fails before it has been seen. */
async function paintOf(box: Locator, failed: () => Promise<boolean>): Promise<Paint | undefined> {
  const page = box.page();
  let paint: Paint | undefined;
  await page.evaluate(() => window.deskshopChecker.isolate(true));
  for (let look = 0; paint !== 'picture' && look < LOOKS; look++) {
    if (look > 0) await page.waitForTimeout(WATCH_MS);
    if (await failed()) break;
    const png = await page.screenshot({ clip: await areaOf(box.locator('iframe').first()) });
    paint = await page.evaluate((image) => window.deskshopChecker.paintIn(image), png.toString('base64'));
  }
  await page.evaluate(() => window.deskshopChecker.isolate(false));
  return paint;
}

/** A card of one colour can be meant, as a shape or a swatch. A window of one colour is only a page's background. */
function judgePaint(paint: Paint, { type }: Manifest, { errors, warnings }: Findings): void {
  if (paint === 'picture') return;
  const mend = 'Draw something at once, also with no data or network.';
  if (paint === 'one colour' && type === 'widget') {
    warnings.push({ code: 'flat_card', message: `Its card is all one colour. Is that meant? ${mend}` });
  } else {
    const place = type === 'app' ? 'window' : 'card';
    errors.push({ code: 'blank_card', message: `It runs, but its ${place} stays blank. ${mend}` });
  }
}

async function areaOf(element: Locator) {
  return (await element.boundingBox()) ?? undefined;
}

function findingsIn(log: Logged[], { source, bundle }: Checked): Findings {
  const written = source?.inputs.size ? source : { inputs: bundle.files, sourceMaps: new Map() };
  const found: Findings = { errors: [], warnings: [] };
  for (const entry of log) {
    const message = traceToSource(entry, written);
    const add = (list: Notice[], code: string) => {
      if (!list.some((notice) => notice.message === message)) list.push({ code, message });
    };
    if (entry.kind === 'blocked') add(found.warnings, 'blocked');
    else if (RESIZE_LOOP.test(entry.message)) add(found.warnings, 'resize_loop');
    else add(found.errors, entry.code ?? 'script_error');
  }
  return found;
}
