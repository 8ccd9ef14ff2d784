import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import './labelled.css';

export interface ControlAttributes {
  id: string;
  class: string;
  autoComplete: string;
  'aria-describedby'?: string;
}

/** A control with its label and hint. `children` is given the control's attributes. */
export function Labelled(props: {
  label: string;
  hint?: string;
  children(attributes: ControlAttributes): ComponentChildren;
}): JSX.Element {
  const id = useId();
  const { label, hint, children } = props;
  return (
    <div class="ds-labelled">
      <label for={id}>{label}</label>
      {children({ id, class: 'ds-field', autoComplete: 'off', 'aria-describedby': hint && `${id}-hint` })}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}
