import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';
import './fields.css';
import './controls.css';

interface NoteProps {
  tone?: 'warning' | 'danger';
  /** Makes a screen reader announce the note as soon as it appears. */
  alert?: boolean;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Note({ tone, alert, action, children }: NoteProps): JSX.Element {
  return (
    <div class="ds-note" data-tone={tone} role={alert ? 'alert' : undefined}>
      <Icon name={tone ? 'alert' : 'info'} size={16} />
      <p>{children}</p>
      {action}
    </div>
  );
}

interface ButtonProps {
  onClick(): unknown;
  variant?: 'primary' | 'soft' | 'danger' | 'destructive' | 'quiet';
  small?: boolean;
  icon?: IconName;
  /** A fuller accessible name, for a button whose text is repeated in every row of a list. */
  label?: string;
  /** A disabled button stays focusable, so that the keyboard focus is not lost. */
  disabled?: boolean;
  children: ComponentChildren;
}

export function Button(props: ButtonProps): JSX.Element {
  const { onClick, variant, small, icon, label, disabled, children } = props;
  return (
    <button
      type="button"
      class={`ds-button${variant ? ` ds-button-${variant}` : ''}${small ? ' ds-button-small' : ''}`}
      aria-label={label}
      aria-disabled={disabled}
      onClick={() => {
        if (!disabled) onClick();
      }}
    >
      {icon && <Icon name={icon} size={16} />}
      {children}
    </button>
  );
}

interface SwitchProps {
  label: string;
  on: boolean;
  disabled?: boolean;
  onChange(on: boolean): unknown;
}

/** Always shows `on`, even after a click, because a change may need a confirmation or may fail. */
export function Switch({ label, on, disabled, onChange }: SwitchProps): JSX.Element {
  return (
    <input
      type="checkbox"
      role="switch"
      class="ds-switch"
      aria-label={label}
      title={label}
      aria-checked={on}
      checked={on}
      disabled={disabled}
      onChange={(event) => {
        event.currentTarget.checked = on;
        onChange(!on);
      }}
    />
  );
}
