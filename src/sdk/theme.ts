export type ThemeMode = 'light' | 'dark';

const light = {
  background: '#f5f5f7',
  foreground: '#1c1c22',
  card: '#ffffff',
  cardForeground: '#1c1c22',
  muted: '#ececf1',
  mutedForeground: '#5d5d6b',
  border: '#dcdce4',
  primary: '#4f46e5',
  primaryForeground: '#ffffff',
  success: '#14753c',
  warning: '#9a5200',
  danger: '#c52a2a',
};

export type ThemeColors = typeof light;

/** The colours that widgets get as CSS variables: `mutedForeground` is `--ds-muted-foreground`. */
export const THEME_COLORS: Record<ThemeMode, ThemeColors> = {
  light,
  dark: {
    background: '#121217',
    foreground: '#f4f4f7',
    card: '#1f1f27',
    cardForeground: '#f4f4f7',
    muted: '#2f2f3a',
    mutedForeground: '#a9a9b8',
    border: '#3a3a47',
    primary: '#9b9cff',
    primaryForeground: '#14142b',
    success: '#5fd38d',
    warning: '#f5b950',
    danger: '#ff8585',
  },
};
