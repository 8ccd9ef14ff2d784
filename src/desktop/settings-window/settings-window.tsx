import type { JSX } from 'preact';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { SideNav } from '../../ui/side-nav.tsx';
import type { DesktopContext } from '../context.ts';
import { SearchSettings } from '../palette/search-settings.tsx';
import { Appearance } from './appearance.tsx';
import { Backup } from './backup.tsx';
import { Notifications } from './notifications.tsx';
import './settings-window.css';

const SECTIONS = [
  { id: 'appearance', label: 'Appearance', icon: <Icon name="contrast" />, View: Appearance },
  { id: 'notifications', label: 'Notifications', icon: <Icon name="bell" />, View: Notifications },
  { id: 'search', label: 'Search', icon: <Icon name="search" />, View: SearchSettings },
  { id: 'backup', label: 'Backup', icon: <Icon name="archive" />, View: Backup },
] as const;

/** The desktop's own settings. A widget's settings form is in `settings/`. */
export function SettingsWindow({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { settingsSection } = desktop;
  const { id, label, View } = SECTIONS.find(({ id }) => id === settingsSection.value) ?? SECTIONS[0];
  const show = (section?: string): void => {
    settingsSection.value = section;
  };
  return (
    <Dialog title="Settings" size="medium" bare class="ds-settings-window" onClose={() => show()}>
      <h2>Settings</h2>
      <IconButton icon="close" label="Close" small onClick={() => show()} />
      <SideNav label="Sections" groups={[{ pages: [...SECTIONS] }]} current={id} onOpen={show} />
      <h3>{label}</h3>
      <section key={id} class="ds-settings-section" aria-label={label}>
        <View desktop={desktop} />
      </section>
    </Dialog>
  );
}
