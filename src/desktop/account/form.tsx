import type { ComponentChildren, JSX } from 'preact';
import { SERVER_LIMITS } from '../../protocol/limits.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import './account.css';

export const MAX_USER_NAME_LENGTH = 64;
export const MAX_LABEL_LENGTH = 100;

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
  const isNewPassword = autoComplete === 'new-password';
  const passwordHint = isNewPassword ? `At least ${SERVER_LIMITS.minPasswordLength} characters.` : undefined;
  const input = { ...attributes, required: true, autoComplete: autoComplete ?? 'off' };
  return (
    <Labelled label={label} hint={hint ?? passwordHint}>
      {(control) =>
        isNewPassword || autoComplete === 'current-password' ? (
          <input
            {...control}
            {...input}
            type="password"
            minLength={isNewPassword ? SERVER_LIMITS.minPasswordLength : undefined}
          />
        ) : (
          <input
            {...control}
            {...input}
            inputMode={autoComplete === 'one-time-code' ? 'numeric' : undefined}
            autocapitalize="none"
            spellcheck={false}
            pattern=".*\S.*"
            onInput={(event) => onInput?.(event.currentTarget.value)}
          />
        )
      }
    </Labelled>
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
      <div class="ds-stack">{props.children}</div>
    </Dialog>
  );
}
