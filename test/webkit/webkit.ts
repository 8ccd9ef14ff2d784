import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Builder } from 'selenium-webdriver';
import { waitForServer } from 'selenium-webdriver/http/util.js';
import { findFreePort } from 'selenium-webdriver/net/portprober.js';

const BROWSER = fileURLToPath(new URL('browser.py', import.meta.url));
const START_TIMEOUT_MS = 60_000;

/** Starts WebKit on a display of its own, with a new profile. Returns Selenium's driver, and `stop`. */
export async function startWebKit({ isPrivate = false } = {}) {
  const profile = mkdtempSync(join(tmpdir(), 'deskshop-webkit-'));
  const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x800x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [displayNumber] = await once(display.stdout, 'data');
  const port = await findFreePort('127.0.0.1');
  const server = spawn('WebKitWebDriver', [`--port=${port}`], {
    stdio: 'ignore',
    // WebKit would report the C locale as the language, which no real browser does.
    // Without a graphics card, compositing is emulated, and very slow.
    env: {
      ...process.env,
      DISPLAY: `:${Number(displayNumber)}`,
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      LC_ALL: 'en_US.UTF-8',
    },
  });
  async function cleanUp() {
    // The browser ends with its display.
    server.kill();
    display.kill();
    // The browser may write a last file as it ends. Unlike `rmSync`, this lists the folder again when it retries.
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
  try {
    const url = `http://127.0.0.1:${port}`;
    await waitForServer(url, START_TIMEOUT_MS);
    const driver = await new Builder()
      .disableEnvironmentOverrides()
      .usingServer(url)
      .withCapabilities({
        browserName: 'browser.py',
        'webkitgtk:browserOptions': { binary: BROWSER, args: isPrivate ? [] : [profile] },
      })
      .build();
    return { driver, stop: () => driver.quit().finally(cleanUp) };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}

/** Starts the browser for the tests in `test/engines/`. */
export async function startEngine() {
  const { driver, stop } = await startWebKit();
  return {
    goto: (url) => driver.get(url),
    evaluate: (script, ...args) => driver.executeScript(script, ...args),
    stop,
  };
}
