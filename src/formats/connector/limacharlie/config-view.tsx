import type { JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { errorMessage } from '../../../common/errors.ts';
import type { FieldError } from '../../../forms/validate.ts';
import { type FormValues, omitUnset } from '../../../forms/values.ts';
import type { SaveOutcome } from '../../../protocol/limacharlie.ts';
import { Note } from '../../../ui/controls.tsx';
import { FormView } from '../../../ui/form/form-view.tsx';
import { Success } from './action-view.tsx';
import { useExtension } from './extension.ts';

type Status = 'saving' | 'saved' | { error: string; problems?: FieldError[] };

/** `saved` follows the server. The form follows it too, except while it has changes that are not saved. */
export function ConfigView({ saved, onSaved }: { saved: FormValues; onSaved(): void }): JSX.Element {
  const { client, schema } = useExtension();
  const id = useId();
  const editCount = useRef(0);
  const [status, setStatus] = useState<Status>();
  const [shown, setShown] = useState({ source: saved, values: saved, revision: 0, isEdited: false });
  if (shown.source !== saved && !shown.isEdited) {
    const isSame = JSON.stringify(saved) === JSON.stringify(shown.values);
    setShown({ source: saved, values: saved, revision: shown.revision + (isSame ? 0 : 1), isEdited: false });
  }

  async function save(entered: FormValues): Promise<void> {
    if (status === 'saving') return;
    setStatus('saving');
    const savedEdits = editCount.current;
    try {
      const outcome = await client.request<SaveOutcome>('saveConfig', {
        values: omitUnset(schema.config, entered),
      });
      if ('problems' in outcome) {
        setStatus({
          error: outcome.problems.map(({ message }) => message).join(' '),
          problems: outcome.problems,
        });
        return;
      }
      onSaved();
      if (editCount.current !== savedEdits) return setStatus(undefined);
      // A new form no longer holds the secrets that were typed.
      setShown(({ revision }) => ({
        source: saved,
        values: outcome.values,
        revision: revision + 1,
        isEdited: false,
      }));
      setStatus('saved');
    } catch (error) {
      setStatus({ error: errorMessage(error) });
    }
  }

  if (schema.config.fields.length === 0) return <p class="ds-lc-empty">This extension has no settings.</p>;
  const failure = typeof status === 'object' ? status : undefined;
  return (
    <div class="ds-lc-card ds-lc-action">
      <FormView
        key={shown.revision}
        id={id}
        form={schema.config}
        initial={shown.values}
        takesFocus={false}
        reported={failure?.problems}
        onEdit={() => {
          editCount.current++;
          setShown({ ...shown, isEdited: true });
          if (status !== 'saving') setStatus(undefined);
        }}
        onSubmit={save}
      />
      <div class="ds-lc-save">
        {failure && (
          <Note tone="danger" alert>
            <strong>Not saved.</strong> {failure.error}
          </Note>
        )}
        <div class="ds-lc-submit">
          <button
            type="submit"
            form={id}
            class="ds-button ds-button-primary"
            aria-disabled={status === 'saving'}
          >
            Save
          </button>
          <span role="status">
            {status === 'saving' ? (
              'Checking…'
            ) : status === 'saved' ? (
              <Success text="Saved." />
            ) : (
              shown.isEdited && !failure && 'Not saved yet'
            )}
          </span>
        </div>
      </div>
    </div>
  );
}
