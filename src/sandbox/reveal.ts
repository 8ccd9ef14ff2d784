/** How long a frame that has started may stay hidden while others are still starting. */
const MAX_WAIT_MS = 200;

const starting = new Set<HTMLElement>();
const started = new Set<HTMLElement>();
let timer: ReturnType<typeof setTimeout> | undefined;

/**
 * Hides a frame, which is empty until it starts. Call the returned function once it has. Frames that start together
 * are shown together, because repainting the page for each one would delay the rest.
 */
export function hideUntilStarted(frame: HTMLElement, signal: AbortSignal): () => void {
  frame.style.visibility = 'hidden';
  starting.add(frame);
  function markStarted(): void {
    if (!starting.delete(frame)) return;
    started.add(frame);
    if (starting.size === 0) revealStarted();
    else timer ??= setTimeout(revealStarted, MAX_WAIT_MS);
  }
  // The others need not wait for a frame that has been removed.
  signal.addEventListener('abort', markStarted);
  return markStarted;
}

function revealStarted(): void {
  clearTimeout(timer);
  timer = undefined;
  for (const frame of started) frame.style.removeProperty('visibility');
  started.clear();
}
