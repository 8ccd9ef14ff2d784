import { useEffect, useMemo, useState } from 'preact/hooks';
import type { ThreadDetail } from '../../protocol/assistant.ts';
import type { StreamEvent, ThreadEvent } from '../../protocol/threads.ts';
import type { ServerClient } from '../../sync/types.ts';
import { type Resource, useResource } from '../../ui/use-resource.ts';
import { addEvent, type ThreadView, toThreadView } from './thread-view.ts';

const PAGE_SIZE = 50;
/** Only a read notices that the node which was replying has died. */
const CHECK_MS = 35_000;

interface OpenThread extends ThreadView {
  resource: Resource<ThreadDetail | null>;
  /** Absent once every turn is shown. */
  showEarlier?(): void;
}

/** Follows one thread for as long as the component lives. Without an id, the thread is yet to be started. */
export function useThread(client: ServerClient, threadId: string | undefined): OpenThread {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const [readCount, setReadCount] = useState(0);
  const [events, setEvents] = useState<readonly ThreadEvent[]>([]);
  const readAgain = (): void => setReadCount((count) => count + 1);
  const resource = useResource(
    async () =>
      threadId ? client.request<ThreadDetail>('GET', `/threads/${threadId}?limit=${limit}`) : null,
    [threadId, limit, readCount],
  );
  const view = useMemo(() => toThreadView(resource.value ?? undefined, events), [resource.value, events]);

  useEffect(() => {
    if (!threadId) return;
    const controller = new AbortController();
    function onEvent(event: StreamEvent): void {
      if ('sequence' in event) setEvents((before) => addEvent(before, event));
      else if ('threadId' in event && event.threadId === threadId) readAgain();
    }
    client.listen(`/stream?threadId=${threadId}`, onEvent, controller.signal);
    return () => controller.abort();
  }, [threadId]);

  useEffect(() => {
    const timer = view.live && setInterval(readAgain, CHECK_MS);
    return () => clearInterval(timer);
  }, [view.live !== undefined]);

  const hasEarlier = resource.value?.turns.length === limit;
  return { ...view, resource, showEarlier: hasEarlier ? () => setLimit(limit + PAGE_SIZE) : undefined };
}
