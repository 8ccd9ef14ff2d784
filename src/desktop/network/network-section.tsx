import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DeskshopError } from '../../common/errors.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import type { AllowedOrigins } from '../../protocol/fetch.ts';
import { Button } from '../../ui/controls.tsx';
import { toOrigins } from '../../ui/form/network-access.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Field } from '../account/form.tsx';
import { Group } from '../account/group.tsx';
import type { AccountProps } from '../account/types.ts';
import type { DesktopContext } from '../context.ts';
import { Row } from '../settings-window/row.tsx';
import { allowPrivateOrigins } from './allow-origins.ts';

/** Settings → Network, for administrators. */
export function NetworkSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  return client ? <PrivateAddresses desktop={desktop} client={client} /> : null;
}

function PrivateAddresses(props: AccountProps): JSX.Element {
  const { client } = props;
  const list = useResource(() => client.request<AllowedOrigins>('GET', '/allowed-origins'));
  const action = useAction();
  const [isAdding, setAdding] = useState(false);
  const { origins = [], requests = [] } = list.value ?? {};

  const allow = (origin: string): Promise<void> => allowPrivateOrigins(props, [origin]).then(list.reload);
  const remove = (origin: string): Promise<void> =>
    action.run(() =>
      client.request('DELETE', `/allowed-origins?${new URLSearchParams({ origin })}`).then(list.reload),
    );
  async function add(read: ReadField): Promise<void> {
    const [origin] = toOrigins([completeWebAddress(read('address'))]);
    if (!origin)
      throw new DeskshopError('invalid_arguments', 'Enter an address such as http://192.168.1.2:8080.');
    await allow(origin);
    setAdding(false);
  }

  return (
    <>
      {action.problem}
      {requests.length > 0 && (
        <Group title="Requests" rowCount={requests.length}>
          {requests.map(({ origin, userName, requestedAt }) => (
            <Row
              key={`${origin} ${userName}`}
              title={origin}
              detail={`${userName} asked ${formatAge(Date.parse(requestedAt))}`}
              quiet
            >
              <Button small label={`Decline ${origin}`} onClick={() => remove(origin)}>
                Decline
              </Button>
              <Button
                small
                variant="primary"
                label={`Allow ${origin}`}
                onClick={() => action.run(() => allow(origin))}
              >
                Allow
              </Button>
            </Row>
          ))}
        </Group>
      )}
      <Group
        title="Private addresses"
        rowCount={origins.length}
        action={
          <Button variant="soft" icon="plus" onClick={() => setAdding(true)}>
            Add address
          </Button>
        }
      >
        <p class="ds-account-hint">
          The server reads public sites for widgets. On its own machine and network it reaches only the
          addresses that you allow here, and then for every account.
        </p>
        <LoadStatus resource={list} />
        {origins.map(({ origin, isFixed }) => (
          <Row key={origin} title={origin} detail={isFixed ? 'Set by --allow-origin' : undefined} quiet>
            {!isFixed && (
              <Button small variant="danger" label={`Remove ${origin}`} onClick={() => remove(origin)}>
                Remove
              </Button>
            )}
          </Row>
        ))}
      </Group>
      {isAdding && (
        <FormDialog
          title="Allow a private address"
          submitLabel="Allow"
          onSubmit={add}
          onClose={() => setAdding(false)}
        >
          <Field label="Address" name="address" hint="Such as http://192.168.1.2:8080" autofocus />
        </FormDialog>
      )}
    </>
  );
}
