import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Confidence, Experiment, Iteration } from '../../../protocol/review.ts';
import type { AccountEvent } from '../../../protocol/threads.ts';
import type { ServerClient } from '../../../sync/types.ts';
import { Button } from '../../../ui/controls.tsx';
import { formatAge } from '../../../ui/format.ts';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useShowMore } from '../../../ui/show-more.tsx';
import { Chips } from '../../browse/chips.tsx';
import { joinDetails } from '../../labels.ts';
import { Status, type Tone } from '../records.tsx';
import { useLiveResource } from '../use-live-resource.ts';
import { describeScores } from './proposals.tsx';
import { ResearchDialog } from './research-dialog.tsx';

const PAGE_SIZE = 6;
const VERDICTS: Record<Experiment['verdict'], [label: string, tone?: Tone]> = {
  keep: ['Kept', 'success'],
  discard: ['Discarded'],
  crash: ['Failed', 'danger'],
};

const isRelevant = ({ type }: AccountEvent): boolean => type === 'review-updated';

export function Experiments({ client }: { client: ServerClient }): JSX.Element {
  const list = useLiveResource<Experiment[]>(client, '/autoresearch/experiments', isRelevant);
  const running = useLiveResource<Iteration[]>(client, '/autoresearch/iterations', isRelevant);
  const [picked, setPicked] = useState<string>();
  const [isStarting, setStarting] = useState(false);
  const domains = [...new Set(list.value?.map((each) => each.domain))];
  const matching = list.value?.filter(({ domain }) => !picked || domain === picked) ?? [];
  const [shown, more] = useShowMore(matching, PAGE_SIZE);
  const scored = picked || domains.length === 1 ? matching[0] : undefined;
  return (
    <section class="ds-shop-panel ds-record-panel" aria-label="Experiments">
      <header>
        <h3>Experiments</h3>
        <Button small variant="soft" icon="sparkle" onClick={() => setStarting(true)}>
          Run autoresearch
        </Button>
      </header>
      <LoadStatus resource={list} />
      {list.value?.length === 0 && (
        <p>
          Autoresearch has your model propose a change to a prompt, and score it against a rubric. A proposal
          is listed here once you have applied or rejected it.
        </p>
      )}
      {domains.length > 1 && (
        <Chips label="Domain" choices={domains} selected={picked} onSelect={setPicked} />
      )}
      {scored && <ConfidenceLine client={client} experiment={scored} />}
      {shown.length + (running.value?.length ?? 0) > 0 && (
        <ul class="ds-records">
          {running.value?.map(({ iterationId, domain }) => (
            <li key={iterationId}>
              <Status tone="active">Running</Status>
              <p class="ds-shop-small-print">{domain}</p>
            </li>
          ))}
          {shown.map((experiment) => {
            const { id, verdict, description, domain, reason, backup_path, created_at } = experiment;
            const [label, tone] = VERDICTS[verdict];
            return (
              <li key={id}>
                <div class="ds-record-line">
                  <Status tone={tone}>{label}</Status>
                  <span>{description}</span>
                  <span class="ds-shop-small-print">{formatAge(Date.parse(created_at))}</span>
                </div>
                <p class="ds-shop-small-print">
                  {joinDetails(
                    domains.length > 1 && domain,
                    describeScores(experiment),
                    reason,
                    backup_path && `The earlier text is in ${backup_path}`,
                  )}
                </p>
              </li>
            );
          })}
        </ul>
      )}
      {more}
      {isStarting && <ResearchDialog client={client} onClose={() => setStarting(false)} />}
    </section>
  );
}

function ConfidenceLine({
  client,
  experiment: { domain, metric },
}: {
  client: ServerClient;
  experiment: Experiment;
}): JSX.Element | null {
  const { value } = useLiveResource<Confidence>(
    client,
    `/autoresearch/confidence?${new URLSearchParams({ domain, metric })}`,
    isRelevant,
  );
  if (!value) return null;
  const { confidence, sampleSize, mad, reason } = value.confidence;
  const discards =
    value.consecutiveDiscards > 1 ? ` The last ${value.consecutiveDiscards} were discarded.` : '';
  const text =
    confidence === null
      ? `No confidence yet. ${reason}`
      : mad === 0
        ? `Confidence 9999: most of the ${sampleSize} scores are the same, so there is no noise to measure a gain against.`
        : confidence === 0
          ? `Confidence 0: no kept change has raised the score, in ${sampleSize} experiments.`
          : `Confidence ${confidence}: the best kept gain is ${confidence} times the noise (${mad}) in ${sampleSize} scores.`;
  return <p>{text + discards}</p>;
}
