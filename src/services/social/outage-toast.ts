import type { ServiceHost } from '../types.ts';

const REPEAT_MS = 60_000;

/** Returns a function that says why social widgets cannot work. It does so once, however many cards report it. */
export function createOutageToast(host: ServiceHost): (error: Error) => void {
  let last = { message: '', time: 0 };
  return ({ message }) => {
    if (message === last.message && Date.now() - last.time < REPEAT_MS) return;
    last = { message, time: Date.now() };
    host.toast(message, { from: 'Social widgets' });
  };
}
