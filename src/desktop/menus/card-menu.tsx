import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { SHARE_PREF } from '../../protocol/data-keys.ts';
import { Icon } from '../../ui/icon.tsx';
import { Menu } from '../../ui/menu.tsx';
import type { BoardCard, OpenMenu } from '../cards/board-state.ts';
import type { DesktopContext } from '../context.ts';
import { getCardContext, moveCardToPage, placeCard, removeCard } from '../editing/card-edits.ts';
import { getAllowedSize, type MoveContext, moveOver, resize } from '../editing/moves.ts';
import { getPresetSize, PRESETS } from '../editing/presets.ts';
import { getIgnoredPermissions, setIgnoredPermissions } from '../permissions/ignored-permissions.ts';
import { hasSettingsDialog } from '../settings/has-settings.ts';
import { PEOPLE_PATH } from '../shares/labels.ts';
import { type Group, getNewPageItem, PAGE_PATH, renderIcon, renderPathIcon } from './items.tsx';

type CardMenuProps = Extract<OpenMenu, { kind: 'card' }> & { desktop: DesktopContext; onClose(): void };

const createRoundedRectPath = (x: number, y: number, width: number, height: number): string =>
  `M${x + 3} ${y}h${width - 6}q3 0 3 3v${height - 6}q0 3-3 3h${6 - width}q-3 0-3-3v${6 - height}q0-3 3-3Z`;

const PRESET_PATHS = {
  Small: createRoundedRectPath(7, 7, 10, 10),
  Medium: createRoundedRectPath(2, 7, 20, 10),
  Large: createRoundedRectPath(2, 2, 20, 20),
};
const PAUSE_PATH = 'M9 5v14m6-14v14';
const PLAY_PATH = 'M7 5v14l12-7Z';
const WIRE_PATH = 'M5 15a2.5 2.5 0 1 0 .01 0M19 4a2.5 2.5 0 1 0 .01 0M7.5 17.5c7 0 2-11 9-11';
const MOVE_PATH =
  'M12 3v18M3 12h18M9.5 5.5 12 3l2.5 2.5m-5 13L12 21l2.5-2.5m-9-9L3 12l2.5 2.5m13-5L21 12l-2.5 2.5';
const CORNER_PATH = 'M20 9v7a4 4 0 0 1-4 4H9m6-5L5 5m0 6V5h6';

export function CardMenu({ desktop, id, anchor, at, instance, onClose }: CardMenuProps): JSX.Element | null {
  const [choosesPage, setChoosesPage] = useState(false);
  const context = getCardContext(desktop, id);
  if (!context) {
    queueMicrotask(onClose);
    return null;
  }
  const { card } = context;
  const { layout, prefs } = desktop.registry;
  const { widget, paused } = card;
  const current = instance.value;
  const refresh = (): void => {
    if (current?.state.value.status === 'failed') current.retry();
    else current?.refresh();
  };

  if (choosesPage) {
    const label = `Move ${widget.label} to`;
    return (
      <Menu
        key="pages"
        anchor={anchor}
        at={at}
        label={label}
        groups={getPageGroups(desktop, card)}
        onClose={onClose}
      />
    );
  }
  return (
    <Menu
      anchor={anchor}
      at={at}
      label={widget.label}
      onClose={onClose}
      groups={[
        widget.resizable ? getSizeItems(desktop, context) : [],
        [
          ...getViewItems(desktop, card),
          getIgnoredPermissions(prefs, widget.slug).length > 0 && {
            label: 'Show blocked requests',
            icon: renderIcon('shield'),
            run: () => setIgnoredPermissions(prefs, widget.slug, undefined),
          },
          desktop.server?.client.value?.user.value &&
            widget.record && {
              label: prefs.get(`${SHARE_PREF}${id}`) ? 'Sharing…' : 'Share…',
              icon: renderPathIcon(PEOPLE_PATH),
              run() {
                desktop.serverDialog.value = { kind: 'share', cardId: id };
              },
            },
          desktop.server &&
            widget.record && {
              label: 'History…',
              icon: renderIcon('clock'),
              run() {
                desktop.serverDialog.value = { kind: 'history', slug: widget.slug, cardId: id };
              },
            },
          {
            label: 'Refresh',
            icon: renderIcon('refresh'),
            disabled: !current,
            run: refresh,
          },
          {
            label: paused ? 'Resume' : 'Pause',
            icon: renderPathIcon(paused ? PLAY_PATH : PAUSE_PATH),
            run: () => layout.update(id, { paused: paused ? undefined : true }),
          },
        ],
        [
          {
            label: 'Move to page',
            icon: renderPathIcon(PAGE_PATH),
            opensMenu: true,
            run: () => setChoosesPage(true),
          },
          ...getMoveItems(desktop, context, anchor),
        ],
        [
          { label: 'Add another', icon: renderIcon('copy'), run: () => layout.add(widget.id) },
          widget.record && {
            label: 'Details in the Shop',
            icon: renderIcon('info'),
            run: () => desktop.openShop({ slug: widget.slug }),
          },
          desktop.server?.client.value?.user.value &&
            widget.record && {
              label: 'Recommend…',
              icon: renderIcon('sparkle'),
              run() {
                desktop.serverDialog.value = { kind: 'recommend', slug: widget.slug, label: widget.label };
              },
            },
          { label: 'Remove', icon: renderIcon('trash'), danger: true, run: () => removeCard(desktop, id) },
        ],
      ]}
    />
  );
}

/** A preset is disabled if the widget's size limits make it the same as the next smaller one. */
function getSizeItems(desktop: DesktopContext, context: MoveContext): Group {
  const { card, box } = context;
  const sizes = PRESETS.map((preset) => {
    const { width, height } = getAllowedSize(context, getPresetSize(preset, card.widget));
    return `${width} ${height}`;
  });
  return PRESETS.map((preset, index) => ({
    label: preset,
    icon: <Icon path={PRESET_PATHS[preset]} size={22} />,
    checked: sizes.indexOf(`${box.width} ${box.height}`) === index,
    disabled: sizes[index] === sizes[index - 1],
    run: () => placeCard(desktop, card.id, resize(context, getPresetSize(preset, card.widget))),
  }));
}

function getViewItems(desktop: DesktopContext, { id, widget, paused }: BoardCard): Group {
  const manifest = widget.record?.manifest;
  if (manifest?.type !== 'widget') return [];
  const { safe } = desktop.registry;
  const target = { slug: manifest.slug, cardId: id };
  const fullscreen = manifest.views.find(({ kind }) => kind === 'fullscreen');
  return [
    hasSettingsDialog(manifest, paused) && {
      label: 'Settings',
      icon: renderIcon('settings'),
      run() {
        desktop.registry.settingsView.value = target;
      },
    },
    fullscreen && {
      label: 'Open fullscreen',
      icon: renderIcon('resize'),
      disabled: safe || paused,
      run() {
        desktop.registry.fullscreenView.value = { ...target, view: fullscreen.name };
      },
    },
    manifest.inputs.length + manifest.outputs.length > 0 && {
      label: 'Connect',
      icon: renderPathIcon(WIRE_PATH),
      run() {
        desktop.wiringCardId.value = id;
      },
    },
  ];
}

function getMoveItems(desktop: DesktopContext, context: MoveContext, anchor: HTMLElement): Group {
  const { id, widget } = context.card;
  const [up, down] = [moveOver(context, { x: 0, y: -1 }), moveOver(context, { x: 0, y: 1 })];
  const focus = (handle: string): void =>
    anchor.closest('.ds-card')?.querySelector<HTMLElement>(handle)?.focus({ focusVisible: true });
  // A phone has no arrow keys, and no room for these two items. A keyboard on one still reaches the handle by Tab.
  const hasKeys = !matchMedia('(hover: none)').matches;
  return [
    up && { label: 'Move up', icon: renderIcon('up'), run: () => placeCard(desktop, id, up) },
    down && { label: 'Move down', icon: renderIcon('down'), run: () => placeCard(desktop, id, down) },
    hasKeys && {
      label: 'Move with arrow keys',
      icon: renderPathIcon(MOVE_PATH),
      run: () => focus('.ds-card-grip'),
    },
    hasKeys &&
      widget.resizable && {
        label: 'Resize with arrow keys',
        icon: renderPathIcon(CORNER_PATH),
        run: () => focus('.ds-card-corner'),
      },
  ];
}

function getPageGroups(desktop: DesktopContext, { id, pageId }: BoardCard): Group[] {
  const others = desktop.registry.layout.pages.list.value.filter((page) => page.id !== pageId);
  return [
    others.map((page) => ({
      label: page.name,
      icon: renderPathIcon(PAGE_PATH),
      run: () => moveCardToPage(desktop, id, page),
    })),
    [getNewPageItem(desktop, id)],
  ];
}
