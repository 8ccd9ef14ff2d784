import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, Device } from '../../protocol/accounts.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Row } from '../settings-window/row.tsx';
import { Field, MAX_LABEL_LENGTH } from './form.tsx';
import { Group } from './group.tsx';
import type { AccountProps } from './types.ts';

export function Devices({ desktop, client, account }: AccountProps & { account: Account }): JSX.Element {
  // The list is read again when "Add a device" closes, and with the account, because a new password signs
  // other devices out.
  const list = useResource(
    () => client.request<{ devices: Device[] }>('GET', '/devices'),
    [desktop.serverDialog.value?.kind === 'addDevice', account],
  );
  const [renamed, setRenamed] = useState<Device>();
  const [revoked, setRevoked] = useState<Device>();
  const devices = list.value?.devices.toSorted((a, b) => Number(b.isCurrent) - Number(a.isCurrent)) ?? [];

  function close(): void {
    setRenamed(undefined);
    setRevoked(undefined);
  }
  async function change(method: 'PATCH' | 'DELETE', { id }: Device, body?: object): Promise<void> {
    await client.request(method, `/devices/${id}`, body);
    close();
    await list.reload();
  }
  function addDevice(): void {
    desktop.serverDialog.value = { kind: 'addDevice' };
  }

  return (
    <Group
      title="Devices"
      rowCount={devices.length}
      action={
        <Button variant="soft" icon="plus" onClick={addDevice}>
          Add a device
        </Button>
      }
    >
      <LoadStatus resource={list} />
      {devices.map((device) => (
        <Row
          key={device.id}
          title={device.name}
          detail={device.isCurrent ? 'This device' : `Last seen ${formatAge(Date.parse(device.lastSeenAt))}`}
          quiet
        >
          <Button small label={`Rename ${device.name}`} onClick={() => setRenamed(device)}>
            Rename
          </Button>
          {!device.isCurrent && (
            <Button small variant="danger" label={`Revoke ${device.name}`} onClick={() => setRevoked(device)}>
              Revoke
            </Button>
          )}
        </Row>
      ))}
      {renamed && (
        <FormDialog
          title="Rename device"
          submitLabel="Rename"
          onSubmit={(read) => change('PATCH', renamed, { name: read('name') })}
          onClose={close}
        >
          <Field
            label="Name"
            name="name"
            defaultValue={renamed.name}
            maxLength={MAX_LABEL_LENGTH}
            autofocus
          />
        </FormDialog>
      )}
      {revoked && (
        <FormDialog
          title={`Revoke ${revoked.name}?`}
          submitLabel="Revoke"
          isDestructive
          onSubmit={() => change('DELETE', revoked)}
          onClose={close}
        >
          <p>It stops syncing at once, and has to sign in again. What it already holds stays on it.</p>
        </FormDialog>
      )}
    </Group>
  );
}
