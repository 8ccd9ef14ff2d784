import type { SyncStatus } from '../../sync/types.ts';

export function describeStatus({ state, pending, message }: SyncStatus): string {
  if (state === 'syncing') return 'Syncing…';
  if (state === 'expired') return 'Session expired. Sign in again: nothing is lost.';
  if (state === 'error') return `Sync problem. ${message ?? ''}`.trim();
  if (state !== 'offline') return 'Synced';
  return pending ? `Offline. ${pending} ${pending === 1 ? 'change is' : 'changes are'} waiting.` : 'Offline';
}
