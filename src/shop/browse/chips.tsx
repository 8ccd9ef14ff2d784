import type { JSX } from 'preact';
import './chips.css';

interface ChipsProps {
  label: string;
  choices: string[];
  /** `undefined` is "All". */
  chosen: string | undefined;
  choose(choice: string | undefined): void;
}

export function Chips({ label, choices, chosen, choose }: ChipsProps): JSX.Element | null {
  if (choices.length === 0) return null;
  return (
    <fieldset class="ds-shop-chips" aria-label={label}>
      {[undefined, ...choices].map((choice) => (
        <button
          key={choice ?? ''}
          type="button"
          class="ds-button ds-button-small"
          aria-pressed={choice === chosen}
          onClick={() => choose(choice)}
        >
          {choice ?? 'All'}
        </button>
      ))}
    </fieldset>
  );
}
