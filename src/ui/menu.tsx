import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from './icon.tsx';
import './base.ts';
import './menu.css';

export interface MenuItem {
  label: string;
  icon: ComponentChildren;
  /** Makes the item a radio button, with this state. */
  checked?: boolean;
  disabled?: boolean;
  danger?: boolean;
  /** Leaves the menu open, because `run` replaces it with another. */
  opensMenu?: boolean;
  /** Called after the menu has closed and restored the focus. */
  run(): void;
}

interface MenuProps {
  /** The button that the menu opens below. It regains the focus when the menu closes. */
  anchor: HTMLElement;
  /** Opens the menu at this point of the window instead. */
  at?: { x: number; y: number };
  label: string;
  /** Falsy items and empty groups are left out. A group of choices is drawn as one row. */
  groups: (MenuItem | false | undefined)[][];
  /** Stop rendering the menu to close it. */
  onClose(): void;
}

const SCREEN_MARGIN = 8;

/** A menu that is open for as long as it is rendered. It is modal, so a click on a frame closes it too. */
export function Menu({ anchor, at, label, groups, onClose }: MenuProps): JSX.Element {
  const layer = useRef<HTMLDialogElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const wasPressed = useRef(false);

  const close = (): void => {
    layer.current?.close();
    anchor.focus({ preventScroll: true });
    onClose();
  };

  useLayoutEffect(() => {
    layer.current?.showModal();
    // As in the system's context menus, no item is highlighted until a key is pressed.
    if (at) list.current?.focus();
    else list.current?.querySelector<HTMLElement>('button:enabled')?.focus();
  }, []);
  // This runs after every render, because the items, and so the menu's size, may have changed.
  useLayoutEffect(() => {
    const reposition = (): void => {
      if (list.current) positionMenu(list.current, anchor, at);
    };
    reposition();
    window.addEventListener('resize', reposition);
    return () => window.removeEventListener('resize', reposition);
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const items = [...(list.current?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
    const next = findItemForKey(event.key, items, items.indexOf(event.target as HTMLElement));
    if (next) next.focus();
    else if (event.key === 'Tab' || event.key === 'Escape') close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <dialog
      ref={layer}
      class="ds-menu-layer"
      aria-label={label}
      onCancel={close}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        wasPressed.current = true;
        // Closing at once lets the same right-click open the menu of whatever lies beneath.
        if (event.button === 2 && event.target === layer.current) close();
      }}
      onContextMenu={(event) => event.preventDefault()}
      onClickCapture={(event) => {
        // Lifting the finger whose long press opened the menu may send a click.
        if (!wasPressed.current && 'pointerType' in event && event.pointerType === 'touch')
          event.stopPropagation();
        else if (event.target === layer.current) close();
      }}
    >
      <div ref={list} class="ds-menu" role="menu" aria-label={label} tabIndex={-1}>
        <p aria-hidden="true">{label}</p>
        {groups
          .map((group) => group.filter((item) => !!item))
          .filter((group) => group.length > 0)
          .map((group) => (
            // biome-ignore lint/a11y/useSemanticElements: a fieldset has no place in a menu
            <div role="group" class={group[0]?.checked === undefined ? undefined : 'ds-menu-choices'}>
              {group.map((item) => (
                <Item item={item} close={close} />
              ))}
            </div>
          ))}
      </div>
    </dialog>
  );
}

function Item({ item, close }: { item: MenuItem; close(): void }): JSX.Element {
  const { label, icon, checked, disabled, danger, opensMenu } = item;
  return (
    <button
      type="button"
      {...(checked === undefined ? { role: 'menuitem' } : { role: 'menuitemradio', 'aria-checked': checked })}
      class={danger ? 'ds-menu-danger' : undefined}
      aria-haspopup={opensMenu && 'menu'}
      disabled={disabled}
      onClick={() => {
        if (!opensMenu) close();
        item.run();
      }}
    >
      {icon}
      <span>{label}</span>
      {opensMenu && <Icon name="forward" size={13} />}
    </button>
  );
}

/** Returns the item that a key moves the focus to: by arrow, Home, End or first letter. */
function findItemForKey(key: string, items: HTMLElement[], index: number): HTMLElement | undefined {
  if (key === 'ArrowDown' || key === 'ArrowRight') return items[(index + 1) % items.length];
  if (key === 'ArrowUp' || key === 'ArrowLeft') return items.at(Math.max(index, 0) - 1);
  if (key === 'Home') return items[0];
  if (key === 'End') return items.at(-1);
  if (key.length !== 1) return undefined;
  return [...items.slice(index + 1), ...items].find((item) =>
    item.textContent?.toLowerCase().startsWith(key.toLowerCase()),
  );
}

/** Puts the menu beside the point or under its anchor, or as near as the window allows. */
function positionMenu(menu: HTMLElement, anchor: HTMLElement, at: MenuProps['at']): void {
  const { left, right, bottom } = anchor.getBoundingClientRect();
  const clampToScreen = (offset: number, room: number): string =>
    `${Math.max(SCREEN_MARGIN, Math.min(offset, room - SCREEN_MARGIN))}px`;
  const { offsetWidth: width, offsetHeight: height } = menu;
  // The menu lies beside the pointer, so that the next click cannot choose an item by accident.
  const besidePoint = at && (at.x + width + SCREEN_MARGIN < window.innerWidth ? at.x + 2 : at.x - width - 2);
  menu.style.left = clampToScreen(besidePoint ?? (left + right - width) / 2, window.innerWidth - width);
  menu.style.top = clampToScreen(at?.y ?? bottom + 6, window.innerHeight - height);
}
