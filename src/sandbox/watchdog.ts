/** After a freeze that cannot be traced, every frame is a `bystander` the first time, and a `suspect` the next. */
export type KillReason = 'hung' | 'navigated' | 'bystander' | 'suspect';

/** What the watchdog knows of a frame. Its owner keeps the fields current. */
export interface Watched {
  /** Whether it has ever sent a message. */
  started: boolean;
  /** When it began to run the bundle's code, if it has not finished since. */
  busySince?: number;
  /** An `alert`, `confirm` or `prompt` stops every frame until the user answers. */
  inDialog: boolean;
  /** Whether a document loaded in it after its last message. */
  mayHaveLeft: boolean;
  ping(): void;
  /** Removes the frame at once. */
  drop(fate: KillReason): void;
}

interface Watch {
  /** Call for every message from the frame. */
  heard(): void;
  stop(): void;
}

/** Seconds are counted as ticks of the page's timer, so that sleep, or a busy page, blames nobody. */
const SILENT_SECONDS = 8;
/** For a frame that is still starting, or whose neighbours run in another process. */
const PATIENT_SECONDS = 20;

// One watchdog serves every desktop of a page, because all their frames share one process.
const frames = new Set<Watched>();
let timer: ReturnType<typeof setInterval> | undefined;
let turn = 0;
let asked: Watched | undefined;
let unansweredFor = 0;
let silentFor = 0;
let unexplained = false;

/** True after a freeze that could not be traced to a frame. */
export function hadUnattributedFreeze(): boolean {
  return unexplained;
}

/** One frame a second is pinged, whatever their number, and none while the page is hidden. */
export function watch(frame: Watched): Watch {
  frames.add(frame);
  timer ??= setInterval(tick, 1000);
  return {
    heard(): void {
      frame.started = true;
      frame.mayHaveLeft = false;
      silentFor = 0;
      if (asked === frame) asked = undefined;
    },
    stop(): void {
      frames.delete(frame);
      if (asked === frame) asked = undefined;
      if (frames.size > 0) return;
      clearInterval(timer);
      timer = undefined;
    },
  };
}

function tick(): void {
  const all = [...frames];
  if (document.hidden || all.some((frame) => frame.inDialog)) return;
  if (!asked) {
    asked = all.find((frame) => frame.mayHaveLeft) ?? all[turn++ % all.length];
    unansweredFor = silentFor = 0;
    asked?.ping();
    return;
  }
  unansweredFor += 1;
  silentFor += 1;
  if (
    unansweredFor < PATIENT_SECONDS &&
    (silentFor < SILENT_SECONDS || !all.some((frame) => frame.started))
  ) {
    return;
  }
  const allFroze = silentFor >= SILENT_SECONDS;
  const running = allFroze ? lastToRun(all) : undefined;
  if (!running && asked.mayHaveLeft) {
    asked.drop('navigated');
    return;
  }
  const candidates = (allFroze ? all : [asked]).filter((frame) => frame.started);
  const culprit = running ?? (candidates.length === 1 ? candidates[0] : undefined);
  const isMystery = !culprit && candidates.length > 0;
  const others = isMystery && unexplained ? 'suspect' : 'bystander';
  unexplained ||= isMystery;
  // A frozen process is given up only once all of its frames are gone.
  for (const frame of all) frame.drop(frame === culprit ? 'hung' : others);
}

function lastToRun(all: Watched[]): Watched | undefined {
  const busy = all.filter((frame) => frame.busySince !== undefined);
  return busy.sort((a, b) => (b.busySince ?? 0) - (a.busySince ?? 0))[0];
}
