import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { DEPARTMENT_TYPES, DEPARTMENTS } from './labels.ts';
import { goTo, type Page, type Shop } from './shop.ts';
import './navigation.css';

const OUTLINE_PATH = 'M5 4.5h14a2 2 0 0 1 2 2v11a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2v-11a2 2 0 0 1 2-2Z';

const ICONS: Record<Page, JSX.Element> = {
  discover: <Icon path="m12 3.5 2.6 5.6 6 .8-4.4 4.2 1.1 6-5.3-2.9-5.3 2.9 1.1-6-4.4-4.2 6-.8Z" />,
  widget: <Icon name="widgets" />,
  scene: <Icon path={`${OUTLINE_PATH}M3 16l5-5 5 5 3-3 5 4.5M16 9h.01`} />,
  app: <Icon path={`${OUTLINE_PATH}M3 9.5h18`} />,
  'icon-set': <Icon path="m12 3 4 7H8Zm-5.5 11a3.5 3.5 0 1 0 .01 0M14 14h7v7h-7Z" />,
  'cursor-set': <Icon path="m5 4 15 6.5-6.5 3L10.5 20Z" />,
  installed: <Icon name="check" />,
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
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const list = ref.current;
    if (!list) return;
    // The observer fires immediately, and again when zooming or rotating the screen turns the list into a
    // row.
    const observer = new ResizeObserver(() =>
      list.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' }),
    );
    observer.observe(list);
    return () => observer.disconnect();
  }, [current]);

  return (
    <nav ref={ref} class="ds-shop-navigation" aria-label="Departments" onKeyDown={stepWithArrows}>
      {GROUPS.map(([group, pages]) => (
        <div key={group}>
          <p>{group}</p>
          {pages.map(([page, title]) => {
            if (page === 'screen-time' && !hasUsagePermission && page !== opened) return null;
            const count = page === 'updates' && updates > 0 ? updates : undefined;
            return (
              <button
                key={page}
                type="button"
                aria-description={count ? `${count} available` : undefined}
                aria-current={page === current ? 'page' : undefined}
                onClick={() => goTo(shop, { page })}
              >
                {ICONS[page]}
                {title}
                {count && <span aria-hidden="true">{count}</span>}
              </button>
            );
          })}
        </div>
      ))}
    </nav>
  );
}

function stepWithArrows(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
}
