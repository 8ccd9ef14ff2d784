import type { JSX } from 'preact';
import type { Prefs } from '../../store/records.ts';
import { Switch } from '../pieces.tsx';
import { countOf } from '../words.ts';
import './shuffle.css';

const USUAL_MINUTES = [1, 5, 15, 30, 60, 120, 240];

/** Makes sense of the `shuffle` pref, wherever it came from. */
export function shuffleIn(value: unknown): { enabled: boolean; minutes: number } {
  const { enabled, minutes } = Object(value) as { enabled?: unknown; minutes?: unknown };
  return {
    enabled: enabled === true,
    minutes: Math.min(Math.max(Math.round(Number(minutes)) || 15, 1), 240),
  };
}

export function Shuffle({ prefs }: { prefs: Prefs }): JSX.Element {
  const shuffle = shuffleIn(prefs.get('shuffle'));
  const choices = [...new Set([...USUAL_MINUTES, shuffle.minutes])].sort((a, b) => a - b);
  return (
    <div class="ds-shop-buttons ds-shop-shuffle">
      Shuffle every
      <select
        class="ds-field"
        aria-label="Time between wallpapers"
        value={shuffle.minutes}
        onChange={(event) => prefs.set('shuffle', { ...shuffle, minutes: Number(event.currentTarget.value) })}
      >
        {choices.map((minutes) => (
          <option key={minutes} value={minutes}>
            {minutes % 60 === 0 ? countOf(minutes / 60, 'hour') : countOf(minutes, 'minute')}
          </option>
        ))}
      </select>
      <Switch
        label="Shuffle"
        on={shuffle.enabled}
        onChange={(enabled) => prefs.set('shuffle', { ...shuffle, enabled })}
      />
    </div>
  );
}
