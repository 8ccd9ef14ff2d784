import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import type { ConnectorInfo, ConnectorList } from '../../protocol/connectors.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import '../account/account.css';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Group } from '../account/group.tsx';
import type { AccountProps } from '../account/types.ts';
import type { DesktopContext } from '../context.ts';
import { Row } from '../settings-window/row.tsx';
import { CONNECT_TIMEOUT_MS, ConnectorDialog } from './connector-dialog.tsx';
import { findSetup } from './setups.ts';
import './connectors.css';

/** Settings → Connectors, for administrators. */
export function ConnectorsSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  return client ? <Connectors desktop={desktop} client={client} /> : null;
}

function Connectors(props: AccountProps): JSX.Element {
  const list = useResource(() => props.client.request<ConnectorList>('GET', '/connectors'));
  const [isAdding, setAdding] = useState(false);
  const { connectors = [], allowsPrograms = false } = list.value ?? {};
  const shared = { ...props, allowsPrograms, onChange: list.reload };
  return (
    <div class="ds-connector-admin">
      <Group
        title="On this server"
        rowCount={connectors.length}
        action={
          <Button variant="soft" icon="plus" disabled={!list.value} onClick={() => setAdding(true)}>
            Add connector
          </Button>
        }
      >
        <p class="ds-account-hint">
          A connector is an MCP server, or a LimaCharlie or Imperal extension. Everyone finds it in their
          Shop, and uses it as themselves.
        </p>
        <LoadStatus resource={list} />
        {connectors.map((connector) => (
          <ConnectorRow key={connector.name} {...shared} connector={connector} />
        ))}
      </Group>
      {isAdding && <ConnectorDialog {...shared} onClose={() => setAdding(false)} />}
    </div>
  );
}

interface RowProps extends AccountProps {
  connector: ConnectorInfo;
  allowsPrograms: boolean;
  onChange(): Promise<void>;
}

function ConnectorRow(props: RowProps): JSX.Element {
  const { desktop, client, connector, onChange } = props;
  const { name, title, functions, problem } = connector;
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const action = useAction();
  const close = (): void => setDialog(undefined);
  const details = [
    title !== name && name,
    findSetup(connector).label,
    formatCount(functions.length, 'function'),
  ];

  async function restart(): Promise<void> {
    await client
      .request('POST', `/connectors/${name}/refresh`, undefined, undefined, CONNECT_TIMEOUT_MS)
      .finally(onChange);
    desktop.toasts.show(`${title} has answered.`);
  }

  return (
    <>
      <Row title={title} detail={action.isBusy ? 'Restarting…' : details.filter(Boolean).join(' · ')}>
        <span class="ds-account-controls">
          <Button
            small
            label={`Restart ${title}`}
            disabled={action.isBusy}
            onClick={() => action.run(restart)}
          >
            Restart
          </Button>
          <Button small label={`Edit ${title}`} onClick={() => setDialog('edit')}>
            Edit
          </Button>
          <Button small variant="danger" label={`Remove ${title}`} onClick={() => setDialog('remove')}>
            Remove
          </Button>
        </span>
      </Row>
      {action.problem ?? (problem && <Note tone="warning">{problem}</Note>)}
      {dialog === 'edit' && <ConnectorDialog {...props} onClose={close} />}
      {dialog === 'remove' && (
        <FormDialog
          title={`Remove ${title}?`}
          submitLabel="Remove"
          isDestructive
          onSubmit={(read) =>
            client.request('DELETE', `/connectors/${name}?erase=${read('erase') === 'on'}`).then(onChange)
          }
          onClose={close}
        >
          <p>
            It stops working for everyone, and the secrets that people entered in it are deleted. Their
            records are kept, and come back if you add it again as “{name}”.
          </p>
          <label class="ds-connector-erase">
            <input type="checkbox" name="erase" />
            Erase everyone’s records too
          </label>
        </FormDialog>
      )}
    </>
  );
}
