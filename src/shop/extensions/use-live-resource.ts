import { useEffect, useRef } from 'preact/hooks';
import type { AccountEvent } from '../../protocol/threads.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';
import { type Resource, useResource } from '../../ui/use-resource.ts';

/** Events come in bursts, and one request serves them all. */
const DELAY_MS = 150;

/** Reads a route of the API, and reads it again after each event that `isRelevant` picks, or may have missed. */
export function useLiveResource<T>(
  client: ServerClient,
  path: string,
  isRelevant: (event: AccountEvent) => boolean,
): Resource<T> {
  const resource = useResource(() => client.request<T>('GET', path), [path]);
  const latest = useRef({ resource, isRelevant });
  latest.current = { resource, isRelevant };
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = getExtensionStore(client).onEvent((event) => {
      if (event.type !== 'connected' && !latest.current.isRelevant(event)) return;
      timer ??= setTimeout(() => {
        timer = undefined;
        void latest.current.resource.reload();
      }, DELAY_MS);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [client]);
  return resource;
}
