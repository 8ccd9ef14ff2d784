import type { ComponentType, JSX } from 'preact';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { lazy } from '../../ui/lazy.tsx';
import { SideNav } from '../../ui/side-nav.tsx';
import { isAdministrator } from '../account/roles.ts';
import type { DesktopContext } from '../context.ts';
import { SearchSettings } from '../palette/search-settings.tsx';
import { PEOPLE_PATH } from '../shares/labels.ts';
import { Appearance } from './appearance.tsx';
import { Backup } from './backup.tsx';
import { Notifications } from './notifications.tsx';
import './settings-window.css';

interface Section {
  id: string;
  label: string;
  icon: JSX.Element;
  View: ComponentType<{ desktop: DesktopContext }>;
}

const PERSON_PATH = 'M12 4a4 4 0 1 0 .01 0M4.5 20.5a7.5 6 0 0 1 15 0';
const SPEECH_PATH =
  'M6 4.5h12a2.5 2.5 0 0 1 2.5 2.5v7a2.5 2.5 0 0 1-2.5 2.5h-6L7.5 20v-3.5H6A2.5 2.5 0 0 1 3.5 14V7A2.5 2.5 0 0 1 6 4.5Z';

const SECTIONS: [Section, ...Section[]] = [
  { id: 'appearance', label: 'Appearance', icon: <Icon name="contrast" />, View: Appearance },
  { id: 'notifications', label: 'Notifications', icon: <Icon name="bell" />, View: Notifications },
  { id: 'search', label: 'Search', icon: <Icon name="search" />, View: SearchSettings },
  { id: 'backup', label: 'Backup', icon: <Icon name="archive" />, View: Backup },
];

const ACCOUNT_SECTION: Section = {
  id: 'account',
  label: 'Account',
  icon: <Icon path={PERSON_PATH} />,
  View: lazy(async () => (await import('../account/account-section.tsx')).AccountSection),
};

const SOCIAL_SECTION: Section = {
  id: 'social',
  label: 'Social',
  icon: <Icon path={SPEECH_PATH} />,
  View: lazy(async () => (await import('../social/social-section.tsx')).SocialSection),
};

const ADMIN_SECTIONS: Section[] = [
  {
    id: 'people',
    label: 'People',
    icon: <Icon path={PEOPLE_PATH} />,
    View: lazy(async () => (await import('../account/people-section.tsx')).PeopleSection),
  },
  {
    id: 'moderation',
    label: 'Moderation',
    icon: <Icon name="shield" />,
    View: lazy(async () => (await import('../social/moderation-section.tsx')).ModerationSection),
  },
  {
    id: 'offers',
    label: 'Offers',
    icon: <Icon name="bag" />,
    View: lazy(async () => (await import('../account/offers/offers-section.tsx')).OffersSection),
  },
  {
    id: 'connectors',
    label: 'Connectors',
    icon: <Icon name="exchange" />,
    View: lazy(async () => (await import('../connectors/connectors-section.tsx')).ConnectorsSection),
  },
  {
    id: 'model',
    label: 'Model',
    icon: <Icon name="sparkle" />,
    View: lazy(async () => (await import('../assistant/model-section.tsx')).ModelSection),
  },
  {
    id: 'network',
    label: 'Network',
    icon: <Icon name="globe" />,
    View: lazy(async () => (await import('../network/network-section.tsx')).NetworkSection),
  },
];

/** Returns the sections that this user has, in the groups of the navigation. Reactive. */
function getGroups({ server }: DesktopContext): { title?: string; pages: Section[] }[] {
  if (!server) return [{ pages: SECTIONS }];
  const client = server.client.value;
  const role = client?.status.value.state === 'expired' ? undefined : client?.user.value?.role;
  const own = { pages: [ACCOUNT_SECTION, ...(role ? [SOCIAL_SECTION] : []), ...SECTIONS] };
  return isAdministrator(role) ? [own, { title: 'Administration', pages: ADMIN_SECTIONS }] : [own];
}

/** The desktop's own settings. A widget's settings form is in `settings/`. */
export function SettingsWindow({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { settingsSection } = desktop;
  const groups = getGroups(desktop);
  const sections = groups.flatMap(({ pages }) => pages);
  const { id, label, View } = sections.find(({ id }) => id === settingsSection.value) ?? SECTIONS[0];
  const show = (section?: string): void => {
    settingsSection.value = section;
  };
  return (
    <Dialog
      title="Settings"
      size="medium"
      bare
      class={`ds-settings-window ${desktop.server ? 'ds-settings-many' : ''}`}
      onClose={() => show()}
    >
      <h2>Settings</h2>
      <IconButton icon="close" label="Close" small onClick={() => show()} />
      <SideNav label="Sections" groups={groups} current={id} onOpen={show} />
      <h3>{label}</h3>
      <section key={id} class="ds-settings-section" aria-label={label}>
        <View desktop={desktop} />
      </section>
    </Dialog>
  );
}
