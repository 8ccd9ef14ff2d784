import type { JSX } from 'preact';
import type { Account } from '../../protocol/accounts.ts';
import { formatBytes } from '../../ui/format.ts';
import { Row } from '../settings-window/row.tsx';
import './account.css';

type Storage = Account['storage'];

const NEARLY_FULL = 0.9;

export function describeStorage({ usedBytes, quotaBytes }: Storage): string {
  return `${formatBytes(usedBytes)} of ${formatBytes(quotaBytes)}`;
}

export function StorageRow({ storage }: { storage: Storage }): JSX.Element {
  const share = Math.min(1, storage.usedBytes / storage.quotaBytes);
  return (
    <Row title="Storage" detail={`${describeStorage(storage)} used on the server`} quiet>
      {/* The row's text has the same figures, and browsers do not agree on how to style a `meter`. */}
      <span class="ds-account-meter" aria-hidden="true" data-full={share >= NEARLY_FULL || undefined}>
        <span style={{ width: `${share * 100}%` }} />
      </span>
    </Row>
  );
}
