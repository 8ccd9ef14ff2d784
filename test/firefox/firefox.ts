import puppeteer from 'puppeteer-core';
import { installFromDebian } from '../../scripts/debian.ts';
import { FIREFOX, listMissingForFirefox } from '../../scripts/system-packages.ts';

export async function startFirefox() {
  const missing = listMissingForFirefox();
  if (missing.length > 0 && !installFromDebian(...missing)) {
    throw new Error('Firefox was not found. Install it, and set FIREFOX_PATH to it.');
  }
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: FIREFOX, timeout: 120_000 });
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 800 });
  return { browser, page };
}

/** Starts the browser for the tests in `test/engines/`. */
export async function startEngine() {
  const { browser, page } = await startFirefox();
  return {
    goto: (url) => page.goto(url),
    evaluate: (script, ...args) => page.evaluate(script, ...args),
    stop: () => browser.close(),
  };
}
