import type { JSX } from 'preact';
import type { Registry, ThemeChoice } from '../registry/types.ts';
import { Icon, type IconName } from '../ui/icon.tsx';
import { Menu } from '../ui/menu.tsx';

const CHOICES: [ThemeChoice, string, IconName][] = [
  ['light', 'Light', 'sun'],
  ['dark', 'Dark', 'moon'],
  ['system', 'System', 'contrast'],
];

interface ThemeMenuProps {
  theme: Registry['theme'];
  anchor: HTMLElement;
  onClose(): void;
}

export function ThemeMenu({ theme, anchor, onClose }: ThemeMenuProps): JSX.Element {
  const choices = CHOICES.map(([choice, label, icon]) => ({
    label,
    icon: <Icon name={icon} size={22} />,
    checked: theme.choice.value === choice,
    run: () => theme.set(choice),
  }));
  return <Menu anchor={anchor} label="Theme" groups={[choices]} onClose={onClose} />;
}
