import type { JSX } from 'preact';
import { Button, Note } from './controls.tsx';
import type { Resource } from './use-resource.ts';
import './load-status.css';

const UNREACHABLE_MESSAGE = 'The server cannot be reached. Check your connection.';

/** Stands in for something that is still loading, or says why it did not load. */
export function LoadStatus({ resource }: { resource: Resource<unknown> }): JSX.Element | null {
  const { value, error, reload } = resource;
  if (!error) return value === undefined ? <p class="ds-loading">Loading…</p> : null;
  const isOffline = error.code === 'server_unreachable';
  return (
    <Note tone={isOffline ? 'warning' : 'danger'} alert action={<Button onClick={reload}>Try again</Button>}>
      {isOffline ? UNREACHABLE_MESSAGE : error.message}
    </Note>
  );
}
