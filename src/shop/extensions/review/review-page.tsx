import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Briefing, Pulse } from '../../../protocol/review.ts';
import type { AccountEvent } from '../../../protocol/threads.ts';
import { Button } from '../../../ui/controls.tsx';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { Heading } from '../../components.tsx';
import { goTo } from '../../shop.ts';
import { formatTime, Status, type Tone } from '../records.tsx';
import type { ServerPageProps } from '../types.ts';
import { useLiveResource } from '../use-live-resource.ts';
import { Activity } from './activity.tsx';
import { Experiments } from './experiments.tsx';
import { Proposals } from './proposals.tsx';
import './review.css';

const STALE_RETRY_MS = 500;

interface Item {
  id: string;
  name: string;
  label: string;
  tone?: Tone;
  detail?: string;
}

const isRelevant = ({ type }: AccountEvent): boolean => type !== 'notifications';

function listItems({ jobs, pending }: Briefing): Item[] {
  return [
    ...jobs.failing.map((job): Item => ({ ...job, label: 'Failing', tone: 'danger', detail: job.error })),
    ...pending.extensions.map(
      (each): Item => ({
        ...each,
        label: 'Not enabled',
        tone: 'warning',
        detail: `An agent made this ${each.type}.`,
      }),
    ),
    ...jobs.upcoming
      .slice(0, 1)
      .map((job): Item => ({ ...job, label: 'Next', detail: formatTime(job.next_run_at) })),
  ];
}

export function ReviewPage({ shop, client }: ServerPageProps): JSX.Element {
  const pulse = useLiveResource<Pulse>(client, '/pulse/briefing', isRelevant).value;
  const resource = useLiveResource<Briefing>(client, '/briefing', isRelevant);
  const briefing = resource.value;
  useEffect(() => {
    const timer = briefing?.stale ? setTimeout(resource.reload, STALE_RETRY_MS) : undefined;
    return () => clearTimeout(timer);
  }, [briefing]);
  const items = briefing ? listItems(briefing) : [];
  const heading = (
    <Heading title="Review" description="What your agents and jobs have done, and what waits for you." />
  );
  // Each panel would say the same.
  if (!briefing && resource.error?.code === 'server_unreachable')
    return (
      <>
        {heading}
        <LoadStatus resource={resource} />
      </>
    );
  return (
    <>
      {heading}
      <section class="ds-shop-panel" aria-label="Briefing">
        {pulse && <div class="ds-review-pulse">{pulse.prose}</div>}
        {pulse?.selfReflectAvailable && pulse.highlights.map((text) => <p key={text}>{text}.</p>)}
        <LoadStatus resource={resource} />
        {briefing && <p>{briefing.summary}</p>}
        {items.length > 0 && (
          <ul class="ds-records">
            {items.map(({ id, name, label, tone, detail }) => (
              <li key={label + id} class="ds-review-item">
                <div>
                  <Status tone={tone}>{label}</Status> <span>{name}</span>
                  <p class="ds-shop-small-print">{detail}</p>
                </div>
                <Button
                  small
                  label={`Open ${name}`}
                  onClick={() => goTo(shop, { page: 'extensions', extensionId: id })}
                >
                  Open
                </Button>
              </li>
            ))}
          </ul>
        )}
      </section>
      <Proposals client={client} />
      <Experiments client={client} />
      {briefing && <Activity client={client} busiest={briefing.agents.map(({ agent_id }) => agent_id)} />}
    </>
  );
}
