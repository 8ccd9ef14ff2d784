import { existsSync } from 'node:fs';
import { getLaunchOptions } from '../../src/cli/browser.ts';

/** Debian's build of Chromium without the browser's own windows. Playwright's download is the same program. */
const HEADLESS_SHELL = '/usr/lib/chromium/chromium-headless-shell';

/** Prefers the headless shell, which needs a fifth less processor time, unless a browser is named or to be shown. */
export function getTestLaunchOptions() {
  const options = getLaunchOptions();
  const isShown = process.env.PWDEBUG || process.argv.some((arg) => /^--(headed|debug|ui)$/.test(arg));
  // Workers inherit the environment, but not the arguments.
  if (isShown && options.executablePath) process.env.CHROME_PATH = options.executablePath;
  if (process.env.CHROME_PATH || !existsSync(HEADLESS_SHELL)) return options;
  // Chrome gives each site its own process, and the shell does so only when asked.
  return { executablePath: HEADLESS_SHELL, args: [...options.args, '--site-per-process'] };
}
