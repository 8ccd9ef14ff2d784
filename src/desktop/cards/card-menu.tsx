import type { JSX } from 'preact';
import { Icon, type IconName } from '../../ui/icon.tsx';
import { Menu, type MenuItem } from '../../ui/menu.tsx';
import { ignoredGrants, setIgnoredGrants } from '../ignored-grants.ts';
import { hasSettings } from '../settings/has-settings.ts';
import type { BoardState, WidgetTile } from './board-state.ts';
import { sizeOf } from './geometry.ts';
import { type DragContext, dock, shift, undock } from './moves.ts';
import { PRESETS, presetSize } from './presets.ts';

type CardMenuProps = { board: BoardState } & NonNullable<BoardState['menu']['value']>;
type Group = (MenuItem | false | undefined)[];

const frame = (x: number, y: number, width: number, height: number): string =>
  `M${x + 3} ${y}h${width - 6}q3 0 3 3v${height - 6}q0 3-3 3h${6 - width}q-3 0-3-3v${6 - height}q0-3 3-3Z`;

const SHAPES = { Small: frame(7, 7, 10, 10), Medium: frame(2, 7, 20, 10), Large: frame(2, 2, 20, 20) };
const PAUSE = 'M9 5v14m6-14v14';
const PLAY = 'M7 5v14l12-7Z';
const WIRE = 'M5 15a2.5 2.5 0 1 0 .01 0M19 4a2.5 2.5 0 1 0 .01 0M7.5 17.5c7 0 2-11 9-11';
const MOVE =
  'M12 3v18M3 12h18M9.5 5.5 12 3l2.5 2.5m-5 13L12 21l2.5-2.5m-9-9L3 12l2.5 2.5m13-5L21 12l-2.5 2.5';
const CORNER = 'M20 9v7a4 4 0 0 1-4 4H9m6-5L5 5m0 6V5h6';

const icon = (name: IconName): JSX.Element => <Icon name={name} size={16} />;
const strokes = (path: string): JSX.Element => <Icon path={path} size={16} />;

export function CardMenu({ board, id, anchor, instance }: CardMenuProps): JSX.Element | null {
  const situation = board.situationOf(id);
  const tile = board.tiles.value.find((other) => other.id === id);
  const close = (): void => {
    board.menu.value = undefined;
  };
  if (!situation || !tile) {
    queueMicrotask(close);
    return null;
  }
  const { desk } = board;
  const { layout, prefs } = desk.registry;
  const { widget, paused } = tile;
  const running = instance.value;

  return (
    <Menu
      anchor={anchor}
      label={widget.label}
      onClose={close}
      groups={[
        widget.resizable ? sizes(board, tile) : [],
        [
          ...views(board, tile),
          ignoredGrants(prefs, widget.slug).length > 0 && {
            label: 'Show blocked requests',
            icon: icon('shield'),
            run: () => setIgnoredGrants(prefs, widget.slug, undefined),
          },
          {
            label: 'Refresh',
            icon: icon('refresh'),
            disabled: !running,
            run: () => (running?.state.value.status === 'failed' ? running.retry() : running?.refresh()),
          },
          {
            label: paused ? 'Resume' : 'Pause',
            icon: strokes(paused ? PLAY : PAUSE),
            run: () => layout.update(id, { paused: paused ? undefined : true }),
          },
        ],
        moves(board, situation, anchor),
        [
          { label: 'Add another', icon: icon('copy'), run: () => layout.add(widget.id) },
          widget.record && {
            label: 'Details in the Shop',
            icon: icon('info'),
            run: () => desk.openShop({ slug: widget.slug }),
          },
          { label: 'Remove', icon: icon('trash'), danger: true, run: () => board.remove(tile) },
        ],
      ]}
    />
  );
}

/** A preset that the widget's bounds make the same as a smaller one cannot be chosen. */
function sizes(board: BoardState, tile: WidgetTile): Group {
  const current = JSON.stringify(sizeOf(tile));
  const all = PRESETS.map((preset) => JSON.stringify(presetSize(preset, tile.widget)));
  return PRESETS.map((preset, index) => ({
    label: preset,
    icon: <Icon path={SHAPES[preset]} size={22} />,
    checked: all.indexOf(current) === index,
    disabled: all[index] === all[index - 1],
    run: () => board.apply({ id: tile.id, set: { size: presetSize(preset, tile.widget) } }),
  }));
}

function views({ desk }: BoardState, { id, widget }: WidgetTile): Group {
  const manifest = widget.record?.manifest;
  if (manifest?.type !== 'widget') return [];
  const { safe } = desk.registry;
  const target = { slug: manifest.slug, cardId: id };
  const fullscreen = manifest.views.find(({ kind }) => kind === 'fullscreen');
  return [
    hasSettings(manifest) && {
      label: 'Settings',
      icon: icon('settings'),
      run() {
        desk.registry.settingsView.value = target;
      },
    },
    fullscreen && {
      label: 'Open fullscreen',
      icon: icon('resize'),
      disabled: safe,
      run() {
        desk.registry.fullscreenView.value = { ...target, view: fullscreen.name };
      },
    },
    manifest.inputs.length + manifest.outputs.length > 0 && {
      label: 'Connect',
      icon: strokes(WIRE),
      run() {
        desk.wiring.value = id;
      },
    },
  ];
}

function moves(board: BoardState, situation: DragContext, anchor: HTMLElement): Group {
  const { tile, place } = situation;
  const [up, down, out] = [shift(situation, -1), shift(situation, 1), undock(situation)];
  const focus = (handle: string): void =>
    anchor.closest('.ds-card')?.querySelector<HTMLElement>(handle)?.focus({ focusVisible: true });
  return [
    up && { label: 'Move up', icon: icon('up'), run: () => board.apply(up) },
    down && { label: 'Move down', icon: icon('down'), run: () => board.apply(down) },
    place.floating
      ? { label: 'Dock on the rail', icon: icon('dock'), run: () => board.apply(dock(situation)) }
      : out && { label: 'Float on the desktop', icon: icon('external'), run: () => board.apply(out) },
    place.floating && {
      label: 'Move with arrow keys',
      icon: strokes(MOVE),
      run: () => focus('.ds-card-grip'),
    },
    tile.widget.resizable && {
      label: 'Resize with arrow keys',
      icon: strokes(CORNER),
      run: () => focus('.ds-card-corner'),
    },
  ];
}
