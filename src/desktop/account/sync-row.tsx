import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { Row } from '../settings-window/row.tsx';
import { describeStatus } from './describe-status.ts';
import { syncNow } from './sync-now.ts';
import type { AccountProps } from './types.ts';
import { useAction } from './use-action.tsx';

export function SyncRow(props: AccountProps): JSX.Element {
  const action = useAction();
  return (
    <Row title="Sync" detail={describeStatus(props.client.status.value)} quiet>
      <Button icon="refresh" disabled={action.isBusy} onClick={() => action.run(() => syncNow(props))}>
        Sync now
      </Button>
    </Row>
  );
}
