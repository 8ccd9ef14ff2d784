import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { NO_FIELDS } from '../../../forms/form.ts';
import { toLabel } from '../../../forms/values.ts';
import type { ActivityEntry } from '../../../protocol/limacharlie.ts';
import { Note } from '../../../ui/controls.tsx';
import { findActions, useExtension } from './extension.ts';
import { isEmpty, ResponseView } from './response-view.tsx';
import { Time } from './typed-value.tsx';
import './activity-list.css';

const STATUS_LABELS = { waiting: 'Waiting', retrying: 'Will retry', done: 'Done', failed: 'Failed' };

interface ActivityListProps {
  label: string;
  entries: ActivityEntry[];
  /** Shows the result of the last entry without a click. */
  opensLast?: boolean;
}

export function ActivityList({ label, entries, opensLast }: ActivityListProps): JSX.Element {
  return (
    <ul class="ds-lc-activity" aria-label={label}>
      {entries.map((entry) => (
        <Entry key={entry.id} entry={entry} startsOpen={Boolean(opensLast) && entry === entries.at(-1)} />
      ))}
    </ul>
  );
}

function Entry({ entry, startsOpen }: { entry: ActivityEntry; startsOpen: boolean }): JSX.Element {
  const { name, level, status, time, attempts, message, data = null } = entry;
  const [choice, setChoice] = useState<boolean>();
  const [action] = findActions(useExtension().schema, level > 0 ? [name] : []);
  const hasFailed = status === 'failed' || status === 'retrying';
  const isOpen = choice ?? (startsOpen || hasFailed);
  const title = level > 0 ? (action?.title ?? toLabel(name)) : 'Daily update';
  const facts = [level > 0 && `Step ${level}`, attempts > 1 && `${attempts} attempts`].filter(Boolean);
  return (
    <li>
      <button type="button" aria-expanded={isOpen} onClick={() => setChoice(!isOpen)}>
        <span class="ds-lc-chip" data-status={status}>
          {STATUS_LABELS[status]}
        </span>
        <strong>{title}</strong>
        <small>
          {facts.map((fact) => `${fact} · `)}
          <Time value={time} />
        </small>
      </button>
      {isOpen && (
        <div>
          {message && <Note tone={hasFailed ? 'danger' : 'warning'}>{message}</Note>}
          {!isEmpty(data) && <ResponseView form={action?.response ?? NO_FIELDS} data={data} />}
          {!message && isEmpty(data) && (
            <p class="ds-lc-description">
              {status === 'done'
                ? 'It returned nothing.'
                : 'The server runs it, even if you close this window.'}
            </p>
          )}
        </div>
      )}
    </li>
  );
}
