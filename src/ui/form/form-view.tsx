import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Form } from '../../forms/form.ts';
import type { FieldError } from '../../forms/validate.ts';
import type { FormValues } from '../../forms/values.ts';
import { createDrafts, createFirstRow, type Draft, type EnteredCredential, readDrafts } from './draft.ts';
import { Fields } from './fields.tsx';
import type { NetworkAccess } from './network-access.ts';
import '../fields.css';
import './form-view.css';

interface FormViewProps {
  /** The form's id, for the `form` attribute of a submit button outside it. */
  id: string;
  form: Form;
  initial: FormValues;
  access?: NetworkAccess;
  /** False for a form that is one part of a page, and so does not take the focus when it appears. */
  takesFocus?: boolean;
  /** Problems that the server found in the submitted values. */
  reported?: FieldError[];
  onEdit?(): void;
  /** Called only with values that are valid. `buttonName` is the `name` of the submit button. */
  onSubmit(values: FormValues, credentials: EnteredCredential[], buttonName?: string): void;
}

/**
 * Renders a manifest's form. Problems appear after the first attempt to submit, and disappear as they are
 * fixed.
 */
export function FormView(props: FormViewProps): JSX.Element {
  const { id, form, initial, access, takesFocus = true, reported = [], onEdit, onSubmit } = props;
  const ref = useRef<HTMLFormElement>(null);
  const [firstRow] = useState(() => createFirstRow(form, initial));
  const [drafts, setDrafts] = useState(() =>
    createDrafts(form, initial).map((draft, index) =>
      firstRow && index === 0 ? { ...draft, children: [firstRow] } : draft,
    ),
  );
  // The row that the form added by itself counts only once the user has changed it or added another.
  const entered = drafts.map((draft) =>
    draft.children.length === 1 && draft.children[0] === firstRow ? { ...draft, children: [] } : draft,
  );
  const [failedSubmits, setFailedSubmits] = useState(0);
  const { values, problems, credentials } = readDrafts(form, entered, access);
  const edit = (changed: Draft[]): void => {
    setDrafts(changed);
    onEdit?.();
  };

  useLayoutEffect(() => {
    if (!takesFocus && !failedSubmits) return;
    const selector = failedSubmits
      ? '[aria-invalid="true"], [data-invalid] :is(button, .ds-checklist input)'
      : 'input, select, textarea';
    // A dialog around the form opens after this, and then looks for `autofocus`.
    const control = ref.current?.querySelector<HTMLElement>(selector);
    control?.toggleAttribute('autofocus', true);
    control?.focus();
  }, [failedSubmits]);

  return (
    <form
      ref={ref}
      id={id}
      class="ds-form"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (problems.length > 0) setFailedSubmits(failedSubmits + 1);
        else onSubmit(values, credentials, event.submitter?.getAttribute('name') ?? undefined);
      }}
    >
      <Fields
        scope={{ access, addresses: [] }}
        form={form}
        drafts={drafts}
        problems={[...(failedSubmits ? problems : []), ...reported]}
        onChange={edit}
      />
    </form>
  );
}
