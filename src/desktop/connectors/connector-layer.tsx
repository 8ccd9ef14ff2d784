import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import createConnectorsService, { type CallQuestion } from '../../services/connectors/service.ts';
import type { Confirmation } from '../../services/helpers/confirmations.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { ValueView } from '../../ui/value-view.tsx';
import type { DesktopContext } from '../context.ts';
import { listenToConnectors } from './listen.ts';
import './connectors.css';

/** Is on the desktop while a connector's bundle is installed. */
export function ConnectorLayer({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  const userId = client?.status.value.state === 'expired' ? undefined : client?.user.value?.id;
  useEffect(() => (client && userId ? listenToConnectors(desktop, client) : undefined), [client, userId]);
  const { waiting } = desktop.registry.getService(createConnectorsService).confirmations;
  const [first] = waiting.value;
  // Each question gets a dialog of its own, so that one does not take over the focus or a press of another.
  return first ? <ConfirmationDialog key={first} confirmation={first} /> : null;
}

function ConfirmationDialog({ confirmation }: { confirmation: Confirmation<CallQuestion> }): JSX.Element {
  const { title, connectorLabel, callerLabel, params, answer } = confirmation;
  const decline = (): void => answer(false);
  return (
    <Dialog
      title={`Run “${title}”?`}
      onClose={decline}
      footer={
        <>
          <Button onClick={decline}>Cancel</Button>
          <Button variant="destructive" onClick={() => answer(true)}>
            Run
          </Button>
        </>
      }
    >
      <div class="ds-connector-confirmation">
        <p>
          {callerLabel && `${callerLabel} asks for this. `}
          It may delete or overwrite your data in {connectorLabel}, and cannot be undone here.
        </p>
        {Object.keys(params).length > 0 && <ValueView value={params} />}
      </div>
    </Dialog>
  );
}
