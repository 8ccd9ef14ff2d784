import type { Prompts } from '../installer/types.ts';

/** A widget's writes may fail many times per second, so the same message is not repeated within this time. */
const REPEAT_DELAY_MS = 3000;

/** Returns a function that shows a toast saying why the named bundle's write failed. */
export function createWriteFailureReporter({
  toast,
}: Pick<Prompts, 'toast'>): (name: string, reason: string) => void {
  let last = { text: '', time: 0 };
  return (name, reason) => {
    const text = `${name} could not save. ${reason}`;
    if (text === last.text && Date.now() - last.time < REPEAT_DELAY_MS) return;
    last = { text, time: Date.now() };
    toast(text, { tone: 'error' });
  };
}
