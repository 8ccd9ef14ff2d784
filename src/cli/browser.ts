import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** This list takes the place of Playwright's own. */
const UNUSED_FEATURES = [
  // Chrome's toolbar, which nobody sees, costs two more processes for every window.
  'InitialWebUI,PreloadTopChromeWebUI,WebUIReloadButton',
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
  // These reach out to the network, or get in a driver's way.
  'DialMediaRouteProvider,MediaRouter,OptimizationHints,Translate,LensOverlay,GlobalMediaControls',
  'HttpsUpgrades,PaintHolding,DestroyProfileOnBrowserClose,AvoidUnnecessaryBeforeUnloadCheckSync',
];

/** The browser named by `CHROME_PATH`, else Chrome or Chromium on `PATH` or in its usual place. */
export function findBrowser(): string | undefined {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
}

/** With no browser found, Playwright uses the one that it downloaded. */
export function launchOptions(): { executablePath: string | undefined; args: string[] } {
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
