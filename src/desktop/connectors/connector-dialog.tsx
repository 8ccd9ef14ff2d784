import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ConnectorInfo } from '../../protocol/connectors.ts';
import { Note } from '../../ui/controls.tsx';
import { toOrigins } from '../../ui/form/network-access.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { Field } from '../account/form.tsx';
import type { AccountDialogProps } from '../account/types.ts';
import { allowPrivateOrigins } from '../network/allow-origins.ts';
import { findSetup, SETUPS, type Setup, type SetupField } from './setups.ts';

/** The server waits a minute for the connector to answer. */
export const CONNECT_TIMEOUT_MS = 70_000;
const TOAST_MS = 8000;

interface ConnectorDialogProps extends AccountDialogProps {
  /** The connector to edit. Without it, one is added. */
  connector?: ConnectorInfo;
  allowsPrograms: boolean;
  onChange(): Promise<void>;
}

export function ConnectorDialog(props: ConnectorDialogProps): JSX.Element {
  const { desktop, client, connector, allowsPrograms, onChange, onClose } = props;
  const [setup, setSetup] = useState(connector ? findSetup(connector) : SETUPS[0]);
  const [isConnecting, setConnecting] = useState(false);
  /** The origin that the last attempt found to be private. Submitting again allows it. */
  const [privateOrigin, setPrivateOrigin] = useState<string>();
  const isRefused = setup.isProgram && !allowsPrograms;

  async function save(read: ReadField): Promise<void> {
    const name = connector?.name ?? read('name').trim().replace(/\s+/g, '-');
    const settings = setup.toSettings(name, (field) => read(field).trim());
    const [origin] = toOrigins('url' in settings && settings.url ? [settings.url] : []);
    const [method, path] = connector
      ? (['PUT', `/connectors/${connector.name}`] as const)
      : (['POST', '/connectors'] as const);
    setPrivateOrigin(undefined);
    setConnecting(true);
    try {
      if (origin && origin === privateOrigin) await allowPrivateOrigins(props, [origin]);
      const { title, slug } = await client.request<ConnectorInfo>(
        method,
        path,
        settings,
        undefined,
        CONNECT_TIMEOUT_MS,
      );
      await onChange();
      onClose();
      if (connector) return;
      const open = (): void => {
        desktop.settingsSection.value = undefined;
        desktop.openShop({ slug });
      };
      desktop.toasts.show(`${title} is in everyone’s Shop.`, {
        duration: TOAST_MS,
        action: { label: 'Show', run: open },
      });
    } catch (error) {
      if (Object(error).code !== 'private_address') throw error;
      setPrivateOrigin(origin);
    } finally {
      setConnecting(false);
    }
  }

  const verb = connector ? 'Save' : 'Add';
  return (
    <FormDialog
      title={connector ? `Edit ${connector.title}` : 'Add a connector'}
      submitLabel={isConnecting ? 'Connecting…' : privateOrigin ? `Allow and ${verb.toLowerCase()}` : verb}
      disabled={isRefused}
      onSubmit={save}
      onClose={onClose}
    >
      {connector ? (
        setup.fields.length > 1 && (
          <p class="ds-account-hint">
            Secrets, arguments and the query of an address are never shown. Enter them again.
          </p>
        )
      ) : (
        <>
          <SetupChoice
            setup={setup}
            onChange={(chosen) => {
              setSetup(chosen);
              setPrivateOrigin(undefined);
            }}
          />
          {setup.isProgram && (
            <Note tone="warning">
              A program is not sandboxed. It has the server’s rights, so it can read everyone’s data.{' '}
              {isRefused
                ? 'To allow programs, start the server with --allow-programs.'
                : 'Add only one that you trust.'}
            </Note>
          )}
          {!isRefused && (
            <Field
              label="Name"
              name="name"
              hint="What widgets and scripts call it, such as notes."
              maxLength={50}
            />
          )}
        </>
      )}
      {!isRefused &&
        setup.fields.map((field, index) => (
          <SetupInput
            key={setup.label + field.name}
            field={field}
            initial={index === 0 ? connector?.location : undefined}
          />
        ))}
      {privateOrigin && (
        <Note tone="warning" alert>
          {privateOrigin} is on the server’s private network. Allowing it lets every account’s widgets reach
          it too.
        </Note>
      )}
    </FormDialog>
  );
}

function SetupChoice({ setup, onChange }: { setup: Setup; onChange(setup: Setup): void }): JSX.Element {
  return (
    <Labelled label="Kind" hint={setup.detail}>
      {(control) => (
        <select
          {...control}
          value={setup.label}
          onChange={(event) => onChange(SETUPS[event.currentTarget.selectedIndex] ?? setup)}
        >
          {SETUPS.map(({ label }) => (
            <option key={label}>{label}</option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

function SetupInput({ field, initial }: { field: SetupField; initial?: string }): JSX.Element {
  const { name, label, hint, kind, isOptional } = field;
  const attributes = {
    name,
    required: !isOptional,
    defaultValue: initial,
    spellcheck: false,
    autocapitalize: 'none' as const,
  };
  return (
    <Labelled label={label} hint={hint}>
      {(control) => {
        if (kind === 'lines') return <textarea {...control} {...attributes} rows={2} />;
        if (kind === 'secret')
          return <input {...control} {...attributes} type="password" autoComplete="new-password" />;
        return <input {...control} {...attributes} />;
      }}
    </Labelled>
  );
}
