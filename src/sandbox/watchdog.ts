/**
 * Why the watchdog removed a frame. `sharedProcess` means that it only shared a process with a frozen frame. If
 * a freeze cannot be attributed, every frame is `sharedProcess` the first time, and a `suspect` after that.
 */
export type KillReason = 'hung' | 'navigated' | 'sharedProcess' | 'suspect';

/** What the watchdog knows about a frame. Its owner keeps the fields current. */
export interface WatchedFrame {
  /** Whether the frame has ever sent a message. */
  started: boolean;
  /** When the frame began to run the bundle's code, if it has not finished since. */
  busySince?: number;
  /** An `alert`, `confirm` or `prompt` stops every frame until the user answers. */
  inDialog: boolean;
  /** Whether a document loaded in the frame after its last message. */
  mayHaveNavigated: boolean;
  ping(): void;
  /** Removes the frame at once. */
  kill(reason: KillReason): void;
}

interface Watcher {
  /** Call this for every message from the frame. */
  markAlive(): void;
  stop(): void;
}

/**
 * Seconds are counted as ticks of the page's timer, so that no frame is blamed for system sleep or a busy
 * page.
 */
const SILENCE_TIMEOUT_SECONDS = 8;
/** The longer limit for a frame that is still starting, or whose neighbours run in another process. */
const PING_TIMEOUT_SECONDS = 20;

// One watchdog serves every desktop of a page, because all their frames share one process.
const frames = new Set<WatchedFrame>();
let timer: ReturnType<typeof setInterval> | undefined;
let nextIndex = 0;
let pinged: WatchedFrame | undefined;
let unansweredSeconds = 0;
let silentSeconds = 0;
let sawUnattributedFreeze = false;

/** True after a freeze that could not be attributed to a frame. */
export function hadUnattributedFreeze(): boolean {
  return sawUnattributedFreeze;
}

/**
 * Starts watching a frame. One frame is pinged per second, however many there are, and none while the page is
 * hidden.
 */
export function watchFrame(frame: WatchedFrame): Watcher {
  frames.add(frame);
  timer ??= setInterval(tick, 1000);
  return {
    markAlive(): void {
      frame.started = true;
      frame.mayHaveNavigated = false;
      silentSeconds = 0;
      if (pinged === frame) pinged = undefined;
    },
    stop(): void {
      frames.delete(frame);
      if (pinged === frame) pinged = undefined;
      if (frames.size > 0) return;
      clearInterval(timer);
      timer = undefined;
    },
  };
}

function tick(): void {
  const all = [...frames];
  if (document.hidden || all.some((frame) => frame.inDialog)) return;
  if (!pinged) {
    pinged = all.find((frame) => frame.mayHaveNavigated) ?? all[nextIndex++ % all.length];
    unansweredSeconds = silentSeconds = 0;
    pinged?.ping();
    return;
  }
  unansweredSeconds += 1;
  silentSeconds += 1;
  if (
    unansweredSeconds < PING_TIMEOUT_SECONDS &&
    (silentSeconds < SILENCE_TIMEOUT_SECONDS || !all.some((frame) => frame.started))
  ) {
    return;
  }
  const allFroze = silentSeconds >= SILENCE_TIMEOUT_SECONDS;
  const running = allFroze ? findLastToRun(all) : undefined;
  if (!running && pinged.mayHaveNavigated) {
    pinged.kill('navigated');
    return;
  }
  const candidates = (allFroze ? all : [pinged]).filter((frame) => frame.started);
  const culprit = running ?? (candidates.length === 1 ? candidates[0] : undefined);
  const isUnattributed = !culprit && candidates.length > 0;
  const reasonForOthers = isUnattributed && sawUnattributedFreeze ? 'suspect' : 'sharedProcess';
  sawUnattributedFreeze ||= isUnattributed;
  // The browser ends a frozen process only after all of its frames have been removed.
  for (const frame of all) frame.kill(frame === culprit ? 'hung' : reasonForOthers);
}

function findLastToRun(all: WatchedFrame[]): WatchedFrame | undefined {
  const busy = all.filter((frame) => frame.busySince !== undefined);
  return busy.sort((a, b) => (b.busySince ?? 0) - (a.busySince ?? 0))[0];
}
