// What the histories of jobs and of experiments have in common.
import type { JSX } from 'preact';
import './records.css';

export type Tone = 'success' | 'warning' | 'danger' | 'active';

export function Status({ tone, children }: { tone?: Tone; children: string }): JSX.Element {
  return (
    <b class="ds-record-status" data-tone={tone}>
      {children}
    </b>
  );
}

export function formatTime(time: string): string {
  const options = {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    hour: 'numeric',
    minute: '2-digit',
  } as const;
  const date = new Date(time);
  const isThisYear = date.getFullYear() === new Date().getFullYear();
  return date.toLocaleString(undefined, { ...options, year: isThisYear ? undefined : 'numeric' });
}
