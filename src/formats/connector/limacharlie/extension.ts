import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import { errorMessage } from '../../../common/errors.ts';
import type { FormValues } from '../../../forms/values.ts';
import type { Action, ActivityEntry, ExtensionSchema } from '../../../protocol/limacharlie.ts';
import type { ConnectorClient } from '../views/client.ts';

/** What every part of the window shares. */
export interface Extension {
  client: ConnectorClient;
  schema: ExtensionSchema;
  activity: ActivityEntry[];
  /** Shows an action's form in a dialog, filled in from `source`. It does not run the action. */
  openAction(action: Action, source?: FormValues): void;
}

export const ExtensionContext = createContext<Extension | undefined>(undefined);

export function useExtension(): Extension {
  return useContext(ExtensionContext) as Extension;
}

export function findActions({ actions }: ExtensionSchema, names: string[] = []): Action[] {
  return names.flatMap((name) => actions.find((action) => action.name === name) ?? []);
}

export interface Loaded<T> {
  /** It stays when a later load fails. */
  value?: T;
  error?: string;
  reload(): void;
}

/** Calls a view method, and again after each such event. Events that arrive during a load cause only one more. */
export function useLoaded<T>(client: ConnectorClient, method: string, eventName: string): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, 'reload'>>({});
  const [reload] = useState(() => {
    let requests = 0;
    return async (): Promise<void> => {
      if (++requests > 1) return;
      while (requests > 0) {
        requests = 1;
        await client.request<T>(method).then(
          (value) => setState({ value }),
          (error: unknown) => setState(({ value }) => ({ value, error: errorMessage(error) })),
        );
        requests--;
      }
    };
  });
  useEffect(() => {
    void reload();
    const stops = [client.onEvent(({ name }) => name === eventName && reload()), client.onMissed(reload)];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);
  return { ...state, reload };
}
