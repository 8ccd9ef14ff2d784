import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_AGENT } from '../../../protocol/default-agent.ts';
import type { AgentActivity } from '../../../protocol/review.ts';
import { getExtensionStore } from '../../../sync/extensions.ts';
import type { ServerClient } from '../../../sync/types.ts';
import { formatAge } from '../../../ui/format.ts';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useShowMore } from '../../../ui/show-more.tsx';
import { joinDetails } from '../../labels.ts';
import { useLiveResource } from '../use-live-resource.ts';

const PAGE_SIZE = 6;
/** A snippet is cut anywhere, so it is shown as plain text. */
const MARKDOWN_MARKS = /\*\*|`+|^#+ /gm;

/** `busiest` are the agents that have replied lately, some of which may have no record. */
export function Activity({ client, busiest }: { client: ServerClient; busiest: string[] }): JSX.Element {
  const records = getExtensionStore(client).extensions.value?.filter(({ type }) => type === 'agent') ?? [];
  const agents = [...new Set([...busiest, DEFAULT_AGENT, ...records.map(({ name }) => name)])];
  const [picked, setPicked] = useState<string>();
  const agent = picked ?? agents[0];
  const list = useLiveResource<AgentActivity[]>(
    client,
    `/agents/${agent}/activity?limit=50`,
    ({ type }) => type === 'thread-updated',
  );
  const [shown, more] = useShowMore(list.value ?? [], PAGE_SIZE);
  return (
    <section class="ds-shop-panel ds-record-panel" aria-label="Activity">
      <header>
        <h3>Activity</h3>
        <select
          class="ds-field"
          aria-label="Agent"
          value={agent}
          onInput={({ currentTarget }) => setPicked(currentTarget.value)}
        >
          {agents.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </header>
      <LoadStatus resource={list} />
      {list.value?.length === 0 && <p>This agent has done nothing yet.</p>}
      {shown.length > 0 && (
        <ul class="ds-records">
          {shown.map(({ id, role, content, thread_title, status, created_at }) => (
            <li key={id}>
              <p>{content.replace(MARKDOWN_MARKS, '')}</p>
              <p class="ds-shop-small-print">
                {joinDetails(
                  role === 'user' ? 'You' : role === 'assistant' && agent,
                  thread_title,
                  status !== 'done' && status,
                  formatAge(Date.parse(created_at)),
                )}
              </p>
            </li>
          ))}
        </ul>
      )}
      {more}
    </section>
  );
}
