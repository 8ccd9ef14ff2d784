import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { randomId } from '../../common/random-id.ts';
import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { Options } from './form.tsx';
import type { AccountDialogProps } from './types.ts';

const AUDIENCES = [
  { value: 'public', label: 'Everyone', detail: 'All the people on this server.' },
  { value: 'friends', label: 'Friends', detail: 'The people you follow who follow you back.' },
];

type Props = AccountDialogProps & { slug: string; label: string };

/** Posts a recommendation of a card's widget. */
export function RecommendDialog({ desktop, client, slug, label, onClose }: Props): JSX.Element {
  // Sending the same post again after a lost reply must not store it twice.
  const [clientIds] = useState(new Map<string, string>());

  async function post(read: ReadField): Promise<void> {
    const fields = { text: read('text'), audience: read('audience'), widget: { slug, label } };
    const key = JSON.stringify(fields);
    const clientId = clientIds.get(key) ?? randomId();
    clientIds.set(key, clientId);
    await client.request('POST', '/social/posts', { ...fields, clientId });
    desktop.toasts.show(`You recommended ${label}.`);
    onClose();
  }

  return (
    <FormDialog title={`Recommend ${label}`} submitLabel="Post" onSubmit={post} onClose={onClose}>
      <Labelled label="Comment (optional)" hint="The post names the widget. It has none of your card’s data.">
        {(control) => (
          <textarea {...control} name="text" rows={3} maxLength={SOCIAL_LIMITS.textLength} autofocus />
        )}
      </Labelled>
      <Options legend="Who sees it" name="audience" options={AUDIENCES} />
    </FormDialog>
  );
}
