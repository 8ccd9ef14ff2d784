import type { ComponentChildren, JSX } from 'preact';

interface ChoiceProps {
  /** The name that the group's radio buttons share. */
  group: string;
  label: string;
  checked: boolean;
  onChoose(): void;
  /** The picture of the choice. */
  children: ComponentChildren;
}

/** A radio button that is shown as a picture with a caption. */
export function Choice({ group, label, checked, onChoose, children }: ChoiceProps): JSX.Element {
  return (
    <label class="ds-choice" title={label}>
      <input type="radio" name={group} checked={checked} onChange={onChoose} />
      <span class="ds-choice-picture">{children}</span>
      <span class="ds-choice-label">{label}</span>
    </label>
  );
}
