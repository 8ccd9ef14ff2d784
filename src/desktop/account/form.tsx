import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { SERVER_LIMITS } from '../../protocol/limits.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { useAction } from './use-action.tsx';
import './account.css';

/** Returns the text of a form's field, or '' if there is none. */
export type ReadField = (name: string) => string;

export const MAX_USER_NAME_LENGTH = 64;
export const MAX_LABEL_LENGTH = 100;

/** Returns a `submit` handler. Values are read from the form itself, where a password manager puts them. */
export function handleSubmit(submit: (read: ReadField) => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    submit((name) => String(data.get(name) ?? ''));
  };
}

interface FieldProps {
  label: string;
  name: string;
  hint?: string;
  autoComplete?: 'username' | 'current-password' | 'new-password' | 'one-time-code';
  defaultValue?: string;
  maxLength?: number;
  autofocus?: boolean;
  onInput?(value: string): void;
}

/** A required text field. Its `autoComplete` decides whether it takes a password or digits. */
export function Field({ label, hint, autoComplete, onInput, ...attributes }: FieldProps): JSX.Element {
  const id = useId();
  const isNewPassword = autoComplete === 'new-password';
  const shownHint = hint ?? (isNewPassword && `At least ${SERVER_LIMITS.minPasswordLength} characters.`);
  const input = {
    ...attributes,
    id,
    class: 'ds-field',
    required: true,
    autoComplete: autoComplete ?? 'off',
    'aria-describedby': shownHint ? `${id}-hint` : undefined,
  };
  return (
    <div class="ds-account-field">
      <label for={id}>{label}</label>
      {isNewPassword || autoComplete === 'current-password' ? (
        <input
          {...input}
          type="password"
          minLength={isNewPassword ? SERVER_LIMITS.minPasswordLength : undefined}
        />
      ) : (
        <input
          {...input}
          inputMode={autoComplete === 'one-time-code' ? 'numeric' : undefined}
          autocapitalize="none"
          spellcheck={false}
          pattern=".*\S.*"
          onInput={(event) => onInput?.(event.currentTarget.value)}
        />
      )}
      {shownHint && <p id={`${id}-hint`}>{shownHint}</p>}
    </div>
  );
}

export interface Option {
  value: string;
  label: string;
  detail: string;
}

/** Radio buttons that each have an explanation. The first is chosen to begin with. */
export function Options(props: {
  legend: string;
  name: string;
  options: readonly Option[];
  onChange?(value: string): void;
}): JSX.Element {
  return (
    <fieldset class="ds-account-options">
      <legend>{props.legend}</legend>
      {props.options.map(({ value, label, detail }, index) => (
        <label key={value}>
          <input
            type="radio"
            name={props.name}
            value={value}
            defaultChecked={index === 0}
            onChange={() => props.onChange?.(value)}
          />
          <span>
            <b>{label}</b> <small>{detail}</small>
          </span>
        </label>
      ))}
    </fieldset>
  );
}

interface FormDialogProps {
  title: string;
  submitLabel: string;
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
        class="ds-account-stack"
        onInput={() => setEdited(true)}
        onSubmit={handleSubmit((read) => props.disabled || action.run(() => props.onSubmit(read)))}
      >
        {props.children}
        {action.problem}
      </form>
    </Dialog>
  );
}

/** A dialog that only tells the user something. */
export function MessageDialog(props: {
  title: string;
  /** Buttons that follow the one that closes the dialog. */
  actions?: ComponentChildren;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element {
  const close = (
    <Button variant={props.actions ? undefined : 'primary'} onClick={props.onClose}>
      {props.actions ? 'Not now' : 'Done'}
    </Button>
  );
  return (
    // What it shows may never be shown again, so a stray click outside does not close it.
    <Dialog title={props.title} edited onClose={props.onClose} footer={[close, props.actions]}>
      <div class="ds-account-stack">{props.children}</div>
    </Dialog>
  );
}
