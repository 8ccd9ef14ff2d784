import type { ThemeColors } from '../sdk/theme.ts';

export const toVariableName = (name: string): string => `--ds-${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export function toThemeVariables(colors: ThemeColors): Record<string, string> {
  return Object.fromEntries(Object.entries(colors).map(([name, color]) => [toVariableName(name), color]));
}
