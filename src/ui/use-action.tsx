import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { errorMessage } from '../common/errors.ts';
import { Note } from './controls.tsx';

export interface Action {
  isBusy: boolean;
  /** Shows why the last attempt failed. */
  problem: JSX.Element | null;
  /** Does nothing while an earlier call is running, so that a double click sends one request. */
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Tracks a request that the user asked for. */
export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [message, setMessage] = useState<string>();
  const isRunning = useRef(false);
  return {
    isBusy,
    problem: message ? (
      <Note tone="danger" alert>
        {message}
      </Note>
    ) : null,
    async run(work) {
      if (isRunning.current) return;
      isRunning.current = true;
      setBusy(true);
      setMessage(undefined);
      try {
        await work();
      } catch (error) {
        setMessage(errorMessage(error));
      }
      isRunning.current = false;
      setBusy(false);
    },
  };
}
