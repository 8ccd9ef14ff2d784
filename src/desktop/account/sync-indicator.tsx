import type { JSX } from 'preact';
import type { SyncStatus } from '../../sync/types.ts';
import { CoreIcon } from '../../ui/core-icon.tsx';
import { lazy } from '../../ui/lazy.tsx';
import { describeStatus } from './describe-status.ts';
import type { AccountProps } from './types.ts';
import './sync-indicator.css';

const ConflictToasts = lazy(async () => (await import('../history/conflict-toasts.ts')).ConflictToasts);
const ExtensionLayer = lazy(async () => (await import('../extensions/extension-layer.tsx')).ExtensionLayer);

const CLOUD_PATH = 'M7 19a5 5 0 0 1-1-9.9 6.2 6.2 0 0 1 12 0 5 5 0 0 1-1 9.9Z';
const ALERT_PATH = 'M12 9v3.5m0 3h.01';
const MARK_PATHS: Partial<Record<SyncStatus['state'], string>> = {
  synced: 'M9 13l2 2 4-4',
  syncing: 'M8.5 13.5h.01m3.5 0h.01m3.5 0h.01',
  offline: 'M3 3l18 18',
};

/** The state of the sync, in the bar. It is not a live region, because it changes with every edit. */
export function SyncIndicator({ desktop, client }: AccountProps): JSX.Element {
  const status = client.status.value;
  const { state, pending } = status;
  const text = describeStatus(status);
  return (
    <>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon ds-sync"
        data-sync={state}
        aria-label={`Account: ${text}`}
        title={text}
        onClick={() => {
          desktop.settingsSection.value = 'account';
        }}
      >
        <CoreIcon path={CLOUD_PATH + (MARK_PATHS[state] ?? ALERT_PATH)} size={20} />
        {state === 'offline' && pending > 0 && <b>{pending > 99 ? '99+' : pending}</b>}
        {state === 'expired' && <span>Sign in again</span>}
        {state === 'error' && <span>Sync problem</span>}
      </button>
      <ExtensionLayer desktop={desktop} client={client} />
      {client.conflicts.value.length > 0 && <ConflictToasts desktop={desktop} client={client} />}
    </>
  );
}
