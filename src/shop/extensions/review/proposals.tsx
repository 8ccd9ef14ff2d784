import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Experiment, Proposal, ProposalSummary } from '../../../protocol/review.ts';
import type { ServerClient } from '../../../sync/types.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../../ui/form-dialog.tsx';
import { Labelled } from '../../../ui/labelled.tsx';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useShowMore } from '../../../ui/show-more.tsx';
import { useAction } from '../../../ui/use-action.tsx';
import { joinDetails } from '../../labels.ts';
import { useLiveResource } from '../use-live-resource.ts';
import { diffLines } from './diff.ts';

const PAGE_SIZE = 5;
const DIFF_PAGE_SIZE = 300;

export function describeScores({
  score_before,
  score,
}: Pick<Experiment, 'score_before' | 'score'>): string | false {
  return (
    score !== undefined &&
    `Score ${[score_before ?? [], score]
      .flat()
      .map((each) => each.toFixed(2))
      .join(' → ')}`
  );
}

const getRoute = ({ agent, date, name }: ProposalSummary): string =>
  `/proposals/${agent}/${date}${name ? `/${name}` : ''}`;

export function Proposals({ client }: { client: ServerClient }): JSX.Element {
  const list = useLiveResource<ProposalSummary[]>(
    client,
    '/proposals',
    ({ type }) => type === 'review-updated',
  );
  const [shown, more] = useShowMore(list.value ?? [], PAGE_SIZE);
  return (
    <section class="ds-shop-panel" aria-label="Proposals">
      <h3>Proposals</h3>
      <LoadStatus resource={list} />
      {list.value?.length === 0 && (
        <p>None is waiting. A change that autoresearch finds appears here, for you to decide on.</p>
      )}
      {shown.map((summary) => (
        <ProposalView key={getRoute(summary)} client={client} summary={summary} onDecide={list.reload} />
      ))}
      {more}
    </section>
  );
}

function ProposalView(props: {
  client: ServerClient;
  summary: ProposalSummary;
  onDecide(): Promise<void>;
}): JSX.Element {
  const { client, summary, onDecide } = props;
  const route = getRoute(summary);
  const resource = useLiveResource<Proposal>(
    client,
    route,
    ({ type }) => type === 'review-updated' || type === 'extension-changed',
  );
  const proposal = resource.value;
  const [dialog, setDialog] = useState<'edit' | 'reject'>();
  const action = useAction();
  const { title, target, rationale, problem, date } = summary;
  const isChanged = proposal?.target_changed;
  const close = (): void => setDialog(undefined);
  // If the target has changed meanwhile, the refusal comes with a new diff.
  const apply = (): Promise<void> =>
    action.run(() =>
      client
        .request('POST', `${route}/apply`, { force: isChanged })
        .then(onDecide, async (error: unknown) => {
          await resource.reload();
          if (Object(error).code !== 'conflict' || isChanged) throw error;
        }),
    );
  const reject = (read: ReadField): Promise<void> =>
    client.request('POST', `${route}/reject`, { reason: read('reason').trim() || undefined }).then(onDecide);
  // A form gives line breaks as CR LF.
  const save = (read: ReadField): Promise<void> =>
    client
      .request('PUT', route, { content: read('content').replaceAll('\r\n', '\n') })
      .then(resource.reload)
      .then(close);

  return (
    <article class="ds-review-proposal" aria-label={title}>
      <div>
        <h4>{title}</h4>
        <p class="ds-shop-small-print">{joinDetails(target ?? undefined, date, describeScores(summary))}</p>
      </div>
      {rationale && <p>{rationale}</p>}
      <LoadStatus resource={resource} />
      {problem && <Note tone="danger">{problem}</Note>}
      {isChanged && (
        <Note tone="warning" alert>
          The file has changed since this was proposed, and applying it would undo that. It is compared below
          with the file as it is now.
        </Note>
      )}
      {proposal && !problem && <Diff before={proposal.current_content ?? ''} after={proposal.content} />}
      {action.problem}
      <div class="ds-shop-buttons">
        <Button small variant="primary" disabled={!proposal || !target} onClick={apply}>
          {isChanged ? 'Apply anyway' : 'Apply'}
        </Button>
        <Button small disabled={!proposal || !target} onClick={() => setDialog('edit')}>
          Edit
        </Button>
        <Button small onClick={() => setDialog('reject')}>
          Reject
        </Button>
      </div>
      {dialog === 'edit' && (
        <FormDialog
          title="Edit the proposal"
          size="medium"
          submitLabel="Save"
          onSubmit={save}
          onClose={close}
        >
          <Labelled label="New text" hint={`${target} stays as it is until you apply this.`}>
            {(control) => (
              <textarea
                {...control}
                data-code
                name="content"
                rows={16}
                spellcheck={false}
                defaultValue={proposal?.content}
              />
            )}
          </Labelled>
        </FormDialog>
      )}
      {dialog === 'reject' && (
        <FormDialog title="Reject the proposal" submitLabel="Reject" onSubmit={reject} onClose={close}>
          <Labelled label="Reason" hint="Optional. The model is shown it when it next proposes a change.">
            {(control) => <input {...control} name="reason" maxLength={2000} autofocus />}
          </Labelled>
        </FormDialog>
      )}
    </article>
  );
}

const TAGS = { same: 'span', gap: 'span', removed: 'del', added: 'ins' } as const;

function Diff({ before, after }: { before: string; after: string }): JSX.Element {
  const [lines, more] = useShowMore(
    useMemo(() => diffLines(before, after), [before, after]),
    DIFF_PAGE_SIZE,
  );
  if (lines.length === 0) return <p>The file has this text already.</p>;
  return (
    <>
      <div class="ds-review-diff">
        {lines.map(({ type, text }, index) => {
          const Tag = TAGS[type];
          return (
            <Tag key={index} data-type={type}>
              {text}
            </Tag>
          );
        })}
      </div>
      {more}
    </>
  );
}
