import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const EXECUTABLE_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];

const DEFAULT_LOCATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** This list replaces Playwright's own. */
const UNUSED_FEATURES = [
  // Chrome's toolbar, which nobody sees, costs two more processes for every window.
  'InitialWebUI,PreloadTopChromeWebUI,WebUIReloadButton',
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
  // These reach out to the network, or interfere with automation.
  'DialMediaRouteProvider,MediaRouter,OptimizationHints,Translate,LensOverlay,GlobalMediaControls',
  'HttpsUpgrades,PaintHolding,DestroyProfileOnBrowserClose,AvoidUnnecessaryBeforeUnloadCheckSync',
];

/**
 * Returns the browser named by `CHROME_PATH`, else Chrome or Chromium on `PATH` or in its default location.
 */
export function findBrowser(): string | undefined {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = EXECUTABLE_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...DEFAULT_LOCATIONS].find((path) => existsSync(path));
}

/** With no browser found, Playwright uses the one that it downloaded. */
export function getLaunchOptions(): { executablePath: string | undefined; args: string[] } {
  // Playwright turns off Chrome's field trials, and with them the process that Chrome gives sandboxed frames.
  return {
    executablePath: findBrowser(),
    args: [
      '--disable-quic',
      '--enable-features=IsolateSandboxedIframes',
      `--disable-features=${UNUSED_FEATURES.join()}`,
    ],
  };
}
