/**
 * Makes the `preview.webp` of each of our own widgets from a screenshot of it running on the built site.
 *
 *     npx tsx scripts/previews.ts [slug…]               writes the previews
 *     npx tsx scripts/previews.ts --sheet FILE [slug…]  writes one PNG of every size in both themes instead
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Locator, Page } from 'playwright-core';
import { launchOfflineBrowser } from '../src/cli/check/offline-browser.ts';
import { createFolderHandler, startServer } from '../src/cli/server.ts';
import { DIST } from './build/paths.ts';
import { mockOpenMeteo } from './previews/open-meteo.ts';
import {
  listWidgetSlugs,
  type Preset,
  setSizeAndTheme,
  showSample,
  WIDGETS_DIR,
} from './previews/sample-cards.ts';
import { NOW, REGION } from './previews/samples.ts';

const CARD_STYLE = 'zoom: 0.5; border-radius: 44px; box-shadow: 0 4px 12px #0002, 0 28px 60px -12px #0006';
const HIDE_CONTROLS_STYLE =
  '.ds-card-tools, .ds-card-corner { display: none } .ds-card, .ds-card * { border-radius: 0 !important; outline: 0 !important }';

const { values, positionals } = parseArgs({ options: { sheet: { type: 'string' } }, allowPositionals: true });
const unknown = positionals.find((slug) => !listWidgetSlugs().includes(slug));
if (unknown)
  throw new Error(`"${unknown}" is not one of our widgets. Choose from ${listWidgetSlugs().join(', ')}.`);
const server = await startServer({ '/': createFolderHandler(join(DIST, 'site')) }, 0);
const browser = await launchOfflineBrowser(server.url);
try {
  const desktop = await browser.newPage({
    ...REGION,
    deviceScaleFactor: 2,
    reducedMotion: 'reduce',
    serviceWorkers: 'block',
  });
  await desktop.clock.setFixedTime(NOW);
  await mockOpenMeteo(desktop, NOW);
  await desktop.goto(server.url);
  await desktop.waitForFunction('window.deskshop?.ready.then(() => true)');
  const canvasPage = await browser.newPage({ deviceScaleFactor: values.sheet ? 1 : 2 });

  const rows: string[] = [];
  for (const slug of positionals.length ? positionals : listWidgetSlugs()) {
    const card = await showSample(desktop, slug);
    if (values.sheet) rows.push(await captureSheetRow(card));
    else writeFileSync(join(WIDGETS_DIR, slug, 'preview.webp'), await capturePreview(canvasPage, card, slug));
    await desktop.evaluate(`deskshop.uninstall('${slug}')`);
    console.log(slug);
  }
  if (values.sheet) {
    await canvasPage.setContent(
      `<main style="width: max-content; padding: 12px; background: #8d93ad">${rows.join('')}</main>`,
    );
    await canvasPage.locator('main').screenshot({ path: values.sheet });
  }
} finally {
  await browser.close();
  await server.close();
}

async function captureCard(card: Locator, preset: Preset, theme: 'light' | 'dark'): Promise<string> {
  await setSizeAndTheme(card, preset, theme);
  const png = await card.screenshot({ style: HIDE_CONTROLS_STYLE });
  return `<img style="${CARD_STYLE}" src="data:image/png;base64,${png.toString('base64')}">`;
}

async function captureSheetRow(card: Locator): Promise<string> {
  let row = '';
  for (const theme of ['light', 'dark'] as const) {
    row += `<div style="display: grid; gap: 24px; justify-items: start">${await captureCard(card, 'Small', theme)}${await captureCard(card, 'Medium', theme)}</div>`;
    row += await captureCard(card, 'Large', theme);
  }
  return `<div style="display: flex; gap: 24px; padding: 12px">${row}</div>`;
}

/** Shows the widget at its initial size and, in the dark theme, at its smallest, over its icon's colours. */
async function capturePreview(canvasPage: Page, card: Locator, slug: string): Promise<Buffer> {
  const tall = ((await card.boundingBox())?.height ?? 0) >= 260;
  const cards =
    (await captureCard(card, tall ? 'Large' : 'Medium', 'light')) +
    (await captureCard(card, 'Small', 'dark'));
  const icon = readFileSync(join(WIDGETS_DIR, slug, 'icon.svg'), 'utf8');
  const colours = icon.match(/(?<=(?:stop-color|fill)=")#\w{6}/g) ?? [];
  const tint = (colour = '#7f83ff', lightness: string) =>
    `oklch(from ${colour} ${lightness} clamp(0.05, c * 0.6, 0.12) h)`;
  await canvasPage.setViewportSize({ width: 640, height: 360 });
  await canvasPage.setContent(`
    <body style="display: grid; place-content: center; height: 100vh; margin: 0;
      background: linear-gradient(150deg, ${tint(colours[0], '0.9')}, ${tint(colours[1], '0.72')})">
      <div style="display: flex; align-items: end; gap: 24px; zoom: ${tall ? 0.84 : 1}">${cards}</div>
    </body>`);
  const session = await canvasPage.context().newCDPSession(canvasPage);
  const clip = { x: 0, y: 0, width: 640, height: 360, scale: 2 };
  const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: 75, clip });
  return Buffer.from(data, 'base64');
}
