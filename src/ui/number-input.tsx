import type { JSX } from 'preact';
import { tryOrUndefined } from '../common/errors.ts';
import { isComposing } from '../common/keyboard.ts';
import { clamp } from '../common/math.ts';
import { formatNumber, readNumber } from '../forms/number-text.ts';

interface NumberInputProps {
  attributes: { id: string; placeholder?: string };
  text: string;
  min?: number;
  max?: number;
  onChange(text: string): void;
}

const STEPS_BY_KEY: Record<string, number> = { ArrowUp: 1, ArrowDown: -1 };

/** A text field, because `type="number"` silently drops what it does not expect, and reads 1,5 as 15. */
export function NumberInput({ attributes, text, min, max, onChange }: NumberInputProps): JSX.Element {
  const value = tryOrUndefined(() => readNumber(text));
  function step(event: KeyboardEvent): void {
    const change = STEPS_BY_KEY[event.key];
    if (!change || isComposing(event)) return;
    event.preventDefault();
    // Rounding keeps 1.1 - 1 from showing as 0.10000000000000009.
    const next = Number(((value ?? 0) + change).toFixed(10));
    onChange(formatNumber(clamp(next, min ?? -Infinity, max ?? Infinity)));
  }
  return (
    <input
      {...attributes}
      class="ds-field"
      type="text"
      role="spinbutton"
      // A phone's decimal keypad has no minus key.
      inputMode={min !== undefined && min >= 0 ? 'decimal' : undefined}
      autocomplete="off"
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      value={text}
      onInput={(event) => onChange(event.currentTarget.value)}
      onKeyDown={step}
    />
  );
}
