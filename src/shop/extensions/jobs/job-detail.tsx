import type { JSX } from 'preact';
import type { FileContent, FileList } from '../../../protocol/extensions.ts';
import { readTrigger, type TriggeredJob } from '../../../protocol/job-trigger.ts';
import type { JobRun, JobSummary } from '../../../protocol/jobs.ts';
import type { AccountEvent } from '../../../protocol/threads.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useAction } from '../../../ui/use-action.tsx';
import { useResource } from '../../../ui/use-resource.ts';
import { formatTime } from '../records.tsx';
import type { DetailProps } from '../types.ts';
import { useLiveResource } from '../use-live-resource.ts';
import { describeResult, describeTrigger, describeWork, type Statement } from './describe.ts';
import { isUnfinished, Runs } from './runs.tsx';
import { WebhookPanel } from './webhook.tsx';

export function JobDetail(props: DetailProps): JSX.Element {
  const { client, extension } = props;
  const { id, enabled } = extension;
  const job = extension as TriggeredJob;
  const trigger = readTrigger(job);
  const isAboutJob = (event: AccountEvent): boolean => 'id' in event && event.id === id;
  const summary = useLiveResource<JobSummary>(client, `/jobs/${id}`, isAboutJob);
  const files = useLiveResource<FileList>(
    client,
    `/extensions/${id}/files`,
    (event) => event.type === 'extension-changed' && event.id === id,
  );
  const filePrompt = useResource(async () => {
    if (!files.value?.files.some(({ name }) => name === 'prompt.md')) return '';
    return (await client.request<FileContent>('GET', `/extensions/${id}/file?path=prompt.md`)).content;
  }, [files.value]);
  const work = describeWork(job.definition, filePrompt.value);
  const passesOn = trigger.type !== 'cron' && trigger.type !== 'manual';
  const nextRunAt = summary.value?.next_run_at;

  return (
    <>
      <section class="ds-shop-panel" aria-label="What it does">
        <dl class="ds-record-facts">
          <dt>When</dt>
          <dd>
            <p>{describeTrigger(trigger)}</p>
            {nextRunAt && <p class="ds-shop-small-print">Next run: {formatTime(nextRunAt)}, your time</p>}
            {!enabled && (
              <p class="ds-shop-small-print">It is disabled, so it runs only when you start it.</p>
            )}
          </dd>
          <dt>What</dt>
          <Statements
            list={work}
            fallback={
              passesOn
                ? 'Takes the data that it is sent.'
                : 'Nothing yet. Give it a prompt, or an address to fetch.'
            }
          />
          <dt>Result</dt>
          <Statements list={describeResult(job.definition)} fallback="Stays in its history." />
        </dl>
        {summary.value?.warnings.map((warning) => (
          <Note key={warning} tone="warning">
            {warning}
          </Note>
        ))}
      </section>
      {trigger.type === 'webhook' && <WebhookPanel {...props} />}
      <RunPanel {...props} isAboutJob={isAboutJob} />
    </>
  );
}

function Statements({ list, fallback }: { list: Statement[]; fallback: string }): JSX.Element {
  return (
    <dd>
      {list.flatMap(({ text, quote }, index) => [
        <p key={index}>{text}</p>,
        quote && <blockquote key={`quote ${index}`}>{quote}</blockquote>,
      ])}
      {list.length === 0 && fallback}
    </dd>
  );
}

function RunPanel(props: DetailProps & { isAboutJob(event: AccountEvent): boolean }): JSX.Element {
  const {
    client,
    extension: { id },
    isAboutJob,
  } = props;
  const runs = useLiveResource<JobRun[]>(client, `/jobs/${id}/runs?limit=100`, isAboutJob);
  const action = useAction();
  const send = (route: string): Promise<void> =>
    action.run(() => client.request('POST', `/jobs/${id}/${route}`).then(runs.reload));
  return (
    <section class="ds-shop-panel ds-record-panel" aria-label="Runs">
      <header>
        <h3>Runs</h3>
        <div class="ds-shop-buttons">
          {runs.value?.some(isUnfinished) && (
            <Button small variant="danger" onClick={() => send('stop')}>
              Stop
            </Button>
          )}
          <Button small onClick={() => send('run?dry=true')}>
            Dry run
          </Button>
          <Button small variant="primary" onClick={() => send('run')}>
            Run now
          </Button>
        </div>
      </header>
      {action.problem}
      <LoadStatus resource={runs} />
      {runs.value?.length === 0 && (
        <p>It has not run yet. A dry run only reads, and says what a real one would do.</p>
      )}
      <Runs client={client} runs={runs.value ?? []} />
    </section>
  );
}
