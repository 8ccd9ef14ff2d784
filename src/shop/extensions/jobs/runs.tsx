import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { JobRun } from '../../../protocol/jobs.ts';
import type { StreamEvent } from '../../../protocol/threads.ts';
import type { ServerClient } from '../../../sync/types.ts';
import { Note } from '../../../ui/controls.tsx';
import { FormDialog } from '../../../ui/form-dialog.tsx';
import { formatDollars } from '../../../ui/format-dollars.ts';
import { Markdown } from '../../../ui/markdown.tsx';
import { openLink } from '../../../ui/open-link.ts';
import { useShowMore } from '../../../ui/show-more.tsx';
import { formatDuration, joinDetails } from '../../labels.ts';
import { formatTime, Status, type Tone } from '../records.tsx';

const PAGE_SIZE = 8;

const STATUSES: Record<JobRun['status'], [label: string, tone?: Tone]> = {
  queued: ['Waiting'],
  running: ['Running', 'active'],
  succeeded: ['Succeeded', 'success'],
  failed: ['Failed', 'danger'],
  stopped: ['Stopped'],
  skipped: ['Skipped', 'warning'],
};
const TRIGGERS: Record<JobRun['trigger'], string> = {
  cron: 'Scheduled',
  manual: 'By you',
  agent: 'By an agent',
  chain: 'After a job',
  event: 'By an event',
  webhook: 'By its webhook',
};

export const isUnfinished = ({ finished_at }: JobRun): boolean => finished_at === null;

/** The latest run that has started is open, until the user says otherwise. */
export function Runs({ client, runs }: { client: ServerClient; runs: JobRun[] }): JSX.Element | null {
  const [shown, more] = useShowMore(runs, PAGE_SIZE);
  const [toggled, setToggled] = useState<Record<string, boolean>>({});
  const latest = runs.find(({ started_at }) => started_at);
  if (runs.length === 0) return null;
  return (
    <>
      <ul class="ds-records">
        {shown.map((run) => {
          const { id, status, duration_ms, cost_usd } = run;
          const [label, tone] = STATUSES[status];
          const isOpen = toggled[id] ?? run === latest;
          return (
            <li key={id}>
              <details
                open={isOpen}
                onToggle={({ currentTarget: { open } }) =>
                  open !== isOpen && setToggled({ ...toggled, [id]: open })
                }
              >
                <summary class="ds-record-line">
                  <Status tone={tone}>{label}</Status>
                  <span>{formatTime(run.started_at ?? run.created_at)}</span>
                  <span class="ds-shop-small-print">
                    {joinDetails(
                      run.dry ? 'Dry run' : TRIGGERS[run.trigger],
                      duration_ms !== null && duration_ms >= 1000 && formatDuration(duration_ms / 1000),
                      typeof cost_usd === 'number' && formatDollars(cost_usd),
                    )}
                  </span>
                </summary>
                {isOpen && <Output client={client} run={run} />}
              </details>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}

function Output({ client, run }: { client: ServerClient; run: JobRun }): JSX.Element {
  const live = useLiveOutput(client, run);
  const [link, setLink] = useState<string>();
  const text = run.output ?? live.text;
  const note = isUnfinished(run) ? live.step && `${live.step}…` : !text && !run.error && 'It wrote nothing.';
  return (
    <div class="ds-stack">
      {text && <Markdown text={text} onLink={setLink} />}
      {note && <p class="ds-shop-small-print">{note}</p>}
      {run.error && <Note tone={run.status === 'failed' ? 'danger' : 'warning'}>{run.error}</Note>}
      {link && (
        <FormDialog
          title="Open this link?"
          submitLabel="Open"
          onSubmit={async () => {
            openLink(link);
            setLink(undefined);
          }}
          onClose={() => setLink(undefined)}
        >
          <p class="ds-shop-small-print">{link}</p>
        </FormDialog>
      )}
    </div>
  );
}

/** Follows the text and the current step of a running run. */
function useLiveOutput(
  client: ServerClient,
  { status, thread_id, turn_id }: JobRun,
): { text: string; step?: string } {
  const [output, setOutput] = useState<{ text: string; step?: string }>({ text: '' });
  useEffect(() => {
    if (status !== 'running' || !turn_id) return undefined;
    const controller = new AbortController();
    let sequence = 0;
    function receive(event: StreamEvent): void {
      // A socket that connects again is sent the reply from its beginning.
      if (!('turnId' in event) || event.turnId !== turn_id || event.sequence <= sequence) return;
      sequence = event.sequence;
      if (event.type === 'text-delta') setOutput(({ text }) => ({ text: text + event.delta }));
      if (event.type === 'tool-start')
        setOutput(({ text }) => ({ text, step: event.tool.title ?? event.tool.name }));
      if (event.type === 'tool-end') setOutput(({ text }) => ({ text }));
    }
    client.listen(`/stream?threadId=${thread_id}`, receive, controller.signal);
    return () => controller.abort();
  }, [status, turn_id]);
  return output;
}
