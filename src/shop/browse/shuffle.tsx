import type { JSX } from 'preact';
import { formatCount } from '../../common/format-count.ts';
import { readShuffle } from '../../services/desktop/prefs.ts';
import type { Prefs } from '../../store/types.ts';
import { Switch } from '../../ui/controls.tsx';
import './shuffle.css';

const PRESET_MINUTES = [1, 5, 15, 30, 60, 120, 240];

export function Shuffle({ prefs }: { prefs: Prefs }): JSX.Element {
  const shuffle = readShuffle(prefs.get('shuffle'));
  const choices = [...new Set([...PRESET_MINUTES, shuffle.minutes])].sort((a, b) => a - b);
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
            {minutes % 60 === 0 ? formatCount(minutes / 60, 'hour') : formatCount(minutes, 'minute')}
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
