import type { JSX } from 'preact';
import { Button, Note } from '../../ui/controls.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { Row } from '../settings-window/row.tsx';
import { describeStatus } from './describe-status.ts';
import { syncNow } from './sync-now.ts';
import type { AccountProps } from './types.ts';

export function SyncRow(props: AccountProps): JSX.Element {
  const action = useAction();
  const status = props.client.status.value;
  const hasFailed = status.state === 'error';
  return (
    <>
      {hasFailed && <Note tone="danger">{status.message}</Note>}
      <Row title="Sync" detail={hasFailed ? 'Not everything is synced.' : describeStatus(status)} quiet>
        <Button icon="refresh" disabled={action.isBusy} onClick={() => action.run(() => syncNow(props))}>
          Sync now
        </Button>
      </Row>
    </>
  );
}
