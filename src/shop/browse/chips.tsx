import type { JSX } from 'preact';
import './chips.css';

interface ChipsProps {
  label: string;
  choices: string[];
  /** `undefined` is "All". */
  selected: string | undefined;
  onSelect(choice: string | undefined): void;
}

export function Chips({ label, choices, selected, onSelect }: ChipsProps): JSX.Element | null {
  if (choices.length === 0) return null;
  return (
    <fieldset class="ds-shop-chips" aria-label={label}>
      {[undefined, ...choices].map((choice) => (
        <button
          key={choice ?? ''}
          type="button"
          class="ds-button ds-button-small"
          aria-pressed={choice === selected}
          onClick={() => onSelect(choice)}
        >
          {choice ?? 'All'}
        </button>
      ))}
    </fieldset>
  );
}
