import type { JSX } from 'preact';
import { Icon } from '../ui/icon.tsx';
import { SideNav } from '../ui/side-nav.tsx';
import { DEPARTMENT_TYPES, DEPARTMENTS } from './labels.ts';
import { goTo, type Page, type Shop } from './shop.ts';

const OUTLINE_PATH = 'M5 4.5h14a2 2 0 0 1 2 2v11a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2v-11a2 2 0 0 1 2-2Z';

const ICONS: Record<Page, JSX.Element> = {
  discover: <Icon path="m12 3.5 2.6 5.6 6 .8-4.4 4.2 1.1 6-5.3-2.9-5.3 2.9 1.1-6-4.4-4.2 6-.8Z" />,
  widget: <Icon name="widgets" />,
  scene: <Icon path={`${OUTLINE_PATH}M3 16l5-5 5 5 3-3 5 4.5M16 9h.01`} />,
  app: <Icon path={`${OUTLINE_PATH}M3 9.5h18`} />,
  'icon-set': <Icon path="m12 3 4 7H8Zm-5.5 11a3.5 3.5 0 1 0 .01 0M14 14h7v7h-7Z" />,
  'cursor-set': <Icon path="m5 4 15 6.5-6.5 3L10.5 20Z" />,
  installed: <Icon name="check" />,
  extensions: <Icon name="sparkle" />,
  review: <Icon name="list" />,
  updates: <Icon name="download" />,
  catalogs: <Icon name="globe" />,
  backup: <Icon name="archive" />,
  'screen-time': <Icon name="clock" />,
  diagnostics: <Icon path="M3 12h4l3-7 4 14 3-7h4" />,
};

const GROUPS: [title: string, pages: [Page, string][]][] = [
  [
    'Browse',
    [
      ['discover', 'Discover'],
      ...DEPARTMENT_TYPES.map((type): [Page, string] => [type, DEPARTMENTS[type].title]),
    ],
  ],
  [
    'Yours',
    [
      ['installed', 'Installed'],
      ['updates', 'Updates'],
      ['extensions', 'Extensions'],
      ['review', 'Review'],
      ['catalogs', 'Catalogs'],
      ['backup', 'Backup'],
      ['screen-time', 'Screen time'],
      ['diagnostics', 'Diagnostics'],
    ],
  ],
];

export function Navigation({ shop }: { shop: Shop }): JSX.Element {
  const { page: opened } = shop.route.value;
  const current = shop.query.value.trim() ? undefined : opened;
  const updates = shop.installer.canInstall ? shop.updates.value.length : 0;
  const hasUsagePermission = shop.installer.installed.value.some(({ grants }) =>
    grants.some((permission) => permission.startsWith('usage')),
  );
  const isSignedIn = shop.server?.client.value?.user.value !== undefined;
  const isListed: Partial<Record<Page, boolean>> = {
    'screen-time': hasUsagePermission,
    extensions: isSignedIn,
    review: isSignedIn,
  };
  const groups = GROUPS.map(([title, pages]) => ({
    title,
    pages: pages
      .filter(([page]) => isListed[page] !== false || page === opened)
      .map(([id, label]) => ({ id, label, icon: ICONS[id], count: id === 'updates' ? updates : 0 })),
  }));
  return (
    <SideNav label="Departments" groups={groups} current={current} onOpen={(page) => goTo(shop, { page })} />
  );
}
