import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Webhook } from '../../../protocol/jobs.ts';
import { Button } from '../../../ui/controls.tsx';
import { Labelled } from '../../../ui/labelled.tsx';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useResource } from '../../../ui/use-resource.ts';
import { ConfirmDialog } from '../../confirm-dialog.tsx';
import { runAction } from '../../shop.ts';
import type { DetailProps } from '../types.ts';

export function WebhookPanel({ shop, client, extension: { id } }: DetailProps): JSX.Element {
  const route = `/jobs/${id}/webhook`;
  const webhook = useResource(() => client.request<Webhook>('GET', route));
  const [isReplacing, setReplacing] = useState(false);
  const replace = (): Promise<void> =>
    runAction(shop, 'The address was not replaced', () => client.request('POST', route).then(webhook.reload));
  const url = webhook.value?.url;
  return (
    <section class="ds-shop-panel ds-record-panel" aria-label="Webhook">
      <header>
        <h3>Webhook</h3>
        <Button small onClick={() => setReplacing(true)}>
          Replace address
        </Button>
      </header>
      <LoadStatus resource={webhook} />
      {url && (
        <Labelled
          label="Address"
          hint="A POST request to it starts the job, with its body as the data. Keep it secret."
        >
          {(control) => (
            <input
              {...control}
              data-code
              readOnly
              value={url}
              onFocus={({ currentTarget }) => currentTarget.select()}
            />
          )}
        </Labelled>
      )}
      {isReplacing && (
        <ConfirmDialog
          title="Replace the address?"
          confirmLabel="Replace"
          onConfirm={replace}
          onClose={() => setReplacing(false)}
        >
          <p>The old one stops working at once.</p>
        </ConfirmDialog>
      )}
    </section>
  );
}
