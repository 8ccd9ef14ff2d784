import type { JSX, TargetedSubmitEvent } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { errorMessage } from '../../../common/errors.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { SecretStatus } from '../../../protocol/imperal.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import type { ConnectorClient } from '../views/client.ts';

/** Takes the place of Imperal's secrets manager, to which the SDK's own panel links. */
export function SecretsDialog({
  client,
  onClose,
}: {
  client: ConnectorClient;
  onClose(): void;
}): JSX.Element {
  const [secrets, setSecrets] = useState<SecretStatus[]>([]);
  const [error, setError] = useState<string>();

  async function request(method: string, params?: CallParams): Promise<boolean> {
    try {
      setSecrets(await client.request<SecretStatus[]>(method, params));
      setError(undefined);
      return true;
    } catch (failure) {
      setError(errorMessage(failure));
      return false;
    }
  }
  useEffect(() => void request('listSecrets'), []);

  async function save(event: TargetedSubmitEvent<HTMLFormElement>, name: string): Promise<void> {
    event.preventDefault();
    const form = event.currentTarget;
    if (await request('setSecret', { name, value: form.querySelector('input')?.value ?? '' })) form.reset();
  }

  return (
    <Dialog title="Secrets" edited onClose={onClose}>
      <div class="ds-imp-stack">
        <p class="ds-imp-caption">
          Your server keeps these encrypted, and gives them to this extension when it runs for you.
        </p>
        {secrets.map(({ name, description, isSet, isEditable }) => (
          <form key={name} class="ds-imp-stack ds-imp-card" onSubmit={(event) => save(event, name)}>
            <div class="ds-imp-row">
              <strong>{name}</strong>
              <span class="ds-imp-badge" data-color={isSet ? 'green' : 'gray'}>
                {isSet ? 'Set' : 'Not set'}
              </span>
            </div>
            <p class="ds-imp-caption">{description}</p>
            <div class="ds-imp-control">
              {isEditable ? (
                <>
                  <input
                    class="ds-field"
                    type="password"
                    autocomplete="new-password"
                    required
                    aria-label={name}
                    placeholder={isSet ? 'New value' : 'Value'}
                  />
                  <button type="submit" class="ds-button ds-button-primary">
                    Save
                  </button>
                </>
              ) : (
                <p class="ds-imp-caption">The extension sets this one itself.</p>
              )}
              {isSet && (
                <Button
                  variant="danger"
                  label={`Remove ${name}`}
                  onClick={() => request('deleteSecret', { name })}
                >
                  Remove
                </Button>
              )}
            </div>
          </form>
        ))}
        {error && (
          <Note tone="danger" alert>
            {error}
          </Note>
        )}
      </div>
    </Dialog>
  );
}
