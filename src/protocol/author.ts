/** The messages between the `deskshop` command and the page that it serves to authors. */

export interface RunError {
  message: string;
  stack?: string;
}

export interface CheckerLogEntry extends RunError {
  kind: 'error' | 'blocked';
  code?: string;
}

export type Paint = 'nothing' | 'one colour' | 'picture';

/** What `check --run` calls in the page. */
export interface Checker {
  /** Installs the bundle at `url` with no prompt, and activates it. */
  start(url: string): Promise<{ code: string; message: string } | undefined>;
  /** Returns what the bundle has logged since it was started. */
  log(): CheckerLogEntry[];
  /** Shows only its frame, on a backdrop, or everything again. */
  isolate(on: boolean): void;
  /** Classifies what a base64 screenshot of the isolated frame shows on the backdrop. */
  classifyPaint(png: string): Promise<Paint>;
  /** Tears the bundle down, and removes it with its data. */
  clear(): Promise<void>;
}

/** What `dev` sends to the page after each build. */
export type BuildEvent = { revision: string } | { error: string };

export const DEV_ROUTES = { builds: '/dev/builds', bundle: '/dev/bundle.wp', errors: '/dev/errors' };

declare global {
  interface Window {
    deskshopChecker: Checker;
  }
}
