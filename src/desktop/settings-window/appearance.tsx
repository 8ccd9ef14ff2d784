import type { JSX } from 'preact';
import type { ThemeChoice } from '../../registry/types.ts';
import { THEME_COLORS, type ThemeMode } from '../../sdk/theme.ts';
import type { DesktopContext } from '../context.ts';
import { AccentPicker } from './accent-picker.tsx';
import { Choice } from './choice.tsx';
import { CustomThemeNote } from './custom-theme-note.tsx';
import { WallpaperPicker } from './wallpaper-picker.tsx';
import './appearance.css';

const THEMES: { choice: ThemeChoice; label: string; modes: ThemeMode[] }[] = [
  { choice: 'light', label: 'Light', modes: ['light'] },
  { choice: 'dark', label: 'Dark', modes: ['dark'] },
  { choice: 'system', label: 'System', modes: ['light', 'dark'] },
];

export function Appearance({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { theme } = desktop.registry;
  return (
    <>
      <CustomThemeNote desktop={desktop} />
      <fieldset>
        <legend>Theme</legend>
        <div class="ds-choices">
          {THEMES.map(({ choice, label, modes }) => (
            <Choice
              key={choice}
              group="theme"
              label={label}
              checked={theme.choice.value === choice}
              onChoose={() => theme.set(choice)}
            >
              {modes.map((mode) => (
                <ThemeSketch key={mode} mode={mode} accent={theme.accent.value?.[mode]} />
              ))}
            </Choice>
          ))}
        </div>
      </fieldset>
      <AccentPicker registry={desktop.registry} />
      <WallpaperPicker desktop={desktop} />
    </>
  );
}

function ThemeSketch({ mode, accent }: { mode: ThemeMode; accent: string | undefined }): JSX.Element {
  const { background, muted, card, border, primary } = THEME_COLORS[mode];
  return (
    <svg viewBox="0 0 80 50" aria-hidden="true">
      <rect width="80" height="50" fill={mode === 'light' ? muted : background} />
      <rect x="14" y="9" width="52" height="32" rx="5" fill={card} />
      <path d="M22 18h36M22 24h24" stroke={border} stroke-width="3" stroke-linecap="round" />
      <rect x="20" y="30" width="18" height="6" rx="3" fill={accent ?? primary} />
    </svg>
  );
}
