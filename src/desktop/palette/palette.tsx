import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import { isComposing } from '../../common/keyboard.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { getIconPath, useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import type { Action } from './action.ts';
import { CommandRunner } from './command-runner.tsx';
import { typedAhead } from './shortcut.ts';
import { useRows } from './use-rows.ts';
import './palette.css';

export function Palette({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const [running, setRunning] = useState<{ manifest: CodeManifest; command: Command }>();
  const close = (): void => {
    desktop.paletteOpen.value = false;
  };

  function choose(action: Action): void {
    if ('run' in action) {
      close();
      // The action runs after the palette has restored the focus, so a dialog that it opens can restore it in
      // turn.
      setTimeout(action.run);
    } else if ('runNow' in action) {
      close();
      action.runNow();
    } else {
      setRunning(action);
    }
  }

  return (
    <Dialog title="Command palette" onClose={close} class="ds-palette" size="medium" bare>
      {running ? (
        <CommandRunner desktop={desktop} {...running} onBack={() => setRunning(undefined)} onDone={close} />
      ) : (
        <ActionList desktop={desktop} choose={choose} close={close} />
      )}
    </Dialog>
  );
}

function ActionList({
  desktop,
  choose,
  close,
}: {
  desktop: DesktopContext;
  choose(action: Action): void;
  close(): void;
}): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const [query, setQuery] = useState(typedAhead.text);
  const [selected, setSelected] = useState(0);
  /** True after Enter, until the selected row is final. */
  const [entered, setEntered] = useState(false);
  const { rows: found, finalCount } = useRows(desktop, query.trim());
  const active = Math.max(0, Math.min(selected, found.length - 1));
  const finalAction = active < finalCount ? found[active] : undefined;

  useLayoutEffect(() => {
    typedAhead.text = '';
    input.current?.focus();
  }, []);
  useLayoutEffect(() => {
    list.current?.children[active]?.scrollIntoView({ block: 'nearest' });
  }, [active, query]);
  useLayoutEffect(() => {
    if (!entered || !finalAction) return;
    setEntered(false);
    choose(finalAction);
  });

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (isComposing(event) || !(step || event.key === 'Enter')) return;
    event.preventDefault();
    if (step) setSelected((active + step + found.length) % found.length || 0);
    else if (finalAction) choose(finalAction);
    else setEntered(true);
  }

  return (
    <>
      <div class="ds-palette-head">
        <Icon name="search" size={20} />
        <input
          ref={input}
          type="text"
          role="combobox"
          aria-label="Search"
          aria-expanded={found.length > 0}
          aria-controls={id}
          aria-activedescendant={found[active] && `${id}-${active}`}
          aria-autocomplete="list"
          placeholder="Search or run a command"
          autocomplete="off"
          spellcheck={false}
          autofocus
          value={query}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setSelected(0);
            setEntered(false);
          }}
          onKeyDown={onKeyDown}
        />
        <IconButton icon="close" label="Close" small onClick={close} />
      </div>
      <div
        ref={list}
        id={id}
        class="ds-palette-list"
        role="listbox"
        aria-label="Results"
        hidden={found.length === 0}
      >
        {found.map((action, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the combobox has the focus, and handles the keys
          <div
            key={`${index} ${action.title}`}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onPointerMove={() => setSelected(index)}
            onClick={() => choose(action)}
          >
            <ActionIcon desktop={desktop} icon={action.icon} />
            <span class="ds-palette-title">
              <bdi>{action.title}</bdi> {action.detail && <small>{action.detail}</small>}
            </span>{' '}
            <small>{action.group}</small>
          </div>
        ))}
      </div>
      <p class="ds-palette-keys" aria-hidden="true">
        <kbd>↑</kbd>
        <kbd>↓</kbd> Choose <kbd>Enter</kbd> Open <kbd>Esc</kbd> Close
      </p>
    </>
  );
}

function ActionIcon({
  desktop: { installer },
  icon,
}: {
  desktop: DesktopContext;
  icon: Action['icon'];
}): JSX.Element {
  const record =
    typeof icon === 'string'
      ? undefined
      : installer.installed.value.find(({ manifest }) => manifest === icon);
  const url = useImageUrl(installer, record, record && getIconPath(record.manifest));
  return typeof icon === 'string' ? (
    <span class="ds-palette-glyph">
      <Icon name={icon} size={16} />
    </span>
  ) : (
    <BundleIcon slug={icon.slug} url={url} dashicon={icon.dashicon} size={28} />
  );
}
