import { onAbort } from '../common/abort.ts';
import type { User } from '../protocol/accounts.ts';
import type { SyncContext } from './context.ts';

/** A sign-in, or with no user a sign-out. */
export interface AccountChange {
  user?: User;
  erase?: boolean;
}

type Message =
  { type: 'change'; change: AccountChange } | { type: 'stop' | 'stopping' | 'stopped' | 'resume' };

/** Keeps the tabs of one browser signed in to the same account. */
export interface AccountChannel {
  post(message: Message): void;
  /** How many other tabs have answered a `stop`, and are still stopping their bundles. */
  stoppingTabs: number;
}

/** If the tab that asked for a stop is closed, the others go on after this long. */
const MAX_WORK_MS = 60_000;

export function openAccountChannel(
  { store, whileStopped }: SyncContext,
  onChange: (change: AccountChange) => void,
): AccountChannel {
  const channel = new BroadcastChannel(`${store.name}/account/1`);
  const post = (message: Message): void => channel.postMessage(message);
  const tabs = { post, stoppingTabs: 0 };
  let resume: (() => void) | undefined;

  function stopUntilResumed(): Promise<void> {
    post({ type: 'stopping' });
    const resumed = new Promise<void>((resolve) => {
      resume = resolve;
      setTimeout(resolve, MAX_WORK_MS);
    });
    return whileStopped('*', async () => {
      await store.journal.flush();
      post({ type: 'stopped' });
      await resumed;
    });
  }

  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if (data.type === 'change') onChange(data.change);
    else if (data.type === 'stop') void stopUntilResumed();
    else if (data.type === 'resume') resume?.();
    else tabs.stoppingTabs += data.type === 'stopping' ? 1 : -1;
  };
  onAbort(store.signal, () => channel.close());

  return tabs;
}
