export const DAY_MS = 86_400_000;

/** With no delay, it lets the browser paint and handle input before the caller goes on. */
export function sleep(delayMs = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, delayMs));
}
