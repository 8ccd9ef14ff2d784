import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from './controls.tsx';
import { Dialog } from './dialog.tsx';
import { useAction } from './use-action.tsx';

/** Returns the text of a form's field, or '' if there is none. */
export type ReadField = (name: string) => string;

/** Returns a `submit` handler. Values are read from the form itself, where a password manager puts them. */
export function handleSubmit(submit: (read: ReadField) => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    submit((name) => String(data.get(name) ?? ''));
  };
}

interface FormDialogProps {
  title: string;
  submitLabel: string;
  size?: 'small' | 'medium';
  isDestructive?: boolean;
  disabled?: boolean;
  /** The dialog shows a rejection's message. It is for this function to close the dialog. */
  onSubmit(read: ReadField): Promise<unknown>;
  onClose(): void;
  children: ComponentChildren;
}

/** A form, or a confirmation, that stays open until its request has succeeded. */
export function FormDialog(props: FormDialogProps): JSX.Element {
  const formId = useId();
  const action = useAction();
  const [isEdited, setEdited] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  // Below a long form, the reason for a failure would be out of sight.
  useLayoutEffect(() => {
    if (!action.isBusy) form.current?.querySelector('[role="alert"]')?.scrollIntoView({ block: 'nearest' });
  }, [action.isBusy]);
  return (
    <Dialog
      title={props.title}
      size={props.size}
      edited={isEdited}
      onClose={props.onClose}
      footer={
        <>
          <Button onClick={props.onClose}>Cancel</Button>
          <button
            type="submit"
            form={formId}
            class={`ds-button ds-button-${props.isDestructive ? 'destructive' : 'primary'}`}
            aria-disabled={action.isBusy || props.disabled}
          >
            {props.submitLabel}
          </button>
        </>
      }
    >
      <form
        ref={form}
        id={formId}
        method="post"
        class="ds-stack"
        onInput={() => setEdited(true)}
        onSubmit={handleSubmit((read) => props.disabled || action.run(() => props.onSubmit(read)))}
      >
        {props.children}
        {action.problem}
      </form>
    </Dialog>
  );
}
