import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { Instance } from '../../registry/types.ts';
import { isPinned, setPinned } from '../../store/pins.ts';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { modals } from '../../ui/modals.ts';
import type { Desk } from '../desk.ts';
import type { RecordOfType } from '../installed.ts';
import type { Size } from '../plane.ts';
import { Running, stateOf } from '../running.tsx';
import { AppIcon } from './app-icon.tsx';
import type { Edge } from './geometry.ts';
import { usePlacement } from './use-placement.ts';
import { minimize, raise, shownWindows } from './window-state.ts';
import './app-window.css';

interface AppWindowProps {
  desk: Desk;
  app: RecordOfType<'app'>;
  area: Size;
  /** True for a window that was already open when the page loaded. */
  restored: boolean;
  /** Stops the app. `onLeft` then says that the window may go. */
  leaving: boolean;
  onLeft(): void;
}

const EDGES: Edge[] = ['n', 's', 'e', 'w', 'ne', 'nw', 'sw', 'se'];
const LOWEST_LAYER = 2000;
const PIN = 'M9 4h6l-.5 6 3.5 4H6l3.5-4Zm3 10v6';
const MINIMIZE = 'M6 12h12';
const MAXIMIZE = 'M7 5h10a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2Z';

/** An app's window. It keeps its place in the DOM, raised or minimised, since a frame reloads when it moves. */
export function AppWindow({ desk, app, area, restored, leaving, onLeft }: AppWindowProps): JSX.Element {
  const { registry } = desk;
  const { manifest } = app;
  const { slug } = manifest;
  const { title } = manifest.window;
  const ref = useRef<HTMLElement>(null);
  const hint = useId();
  const instance = useSignal<Instance>();
  const shown = shownWindows(registry);
  const layer = shown.indexOf(slug);
  const front = layer >= 0 && layer === shown.length - 1;
  const placement = usePlacement(registry.prefs, manifest, area, Math.max(layer, 0));
  const { box, maximized, compact } = placement;
  const pinned = isPinned(registry.prefs, manifest);
  const state = stateOf(instance.value);
  const toFront = (): void => raise(registry, slug);

  const wantsFocus = useRef(!restored);
  const behindDialog = modals.value.length > 0;
  useEffect(() => {
    if (!front) wantsFocus.current = true;
    else if (wantsFocus.current && !behindDialog && state !== 'loading') {
      wantsFocus.current = false;
      if (ref.current) focusInside(ref.current);
    }
  }, [front, state, behindDialog]);

  // Its report comes late. Taking the keyboard for it could set two windows raising each other for ever.
  const onActivate = (): void => {
    wantsFocus.current = false;
    toFront();
  };

  /** The keyboard goes on from the app's icon, unless another window comes forward and takes it. */
  const dismiss = (action: () => void) => (): void => {
    const layerElement = ref.current?.closest('.ds-apps');
    action();
    setTimeout(() => {
      if (shownWindows(registry).length > 0) return;
      const icons =
        layerElement?.querySelectorAll<HTMLElement>(`[data-launches="${CSS.escape(slug)}"]`) ?? [];
      for (const icon of icons) icon.focus({ preventScroll: true });
    });
  };

  return (
    <section
      ref={ref}
      class="ds-window"
      aria-label={title}
      data-slug={leaving ? undefined : slug}
      data-state={leaving ? undefined : state}
      data-front={front || undefined}
      data-maximized={maximized || undefined}
      inert={layer < 0}
      style={{
        left: `${box.x}px`,
        top: `${box.y}px`,
        width: `${box.width}px`,
        height: `${box.height}px`,
        zIndex: LOWEST_LAYER + Math.max(layer, 0),
      }}
      onPointerDown={toFront}
      onFocusIn={toFront}
    >
      <div class="ds-window-bar">
        <button
          type="button"
          class="ds-window-title"
          aria-label={`Move ${title}`}
          aria-describedby={hint}
          onPointerDown={(event) => placement.drag(event)}
          onKeyDown={placement.nudge}
          onDblClick={placement.toggleMaximized}
        >
          <AppIcon desk={desk} app={app} size={20} />
          <span>{title}</span>
        </button>
        <span id={hint} hidden>
          Arrow keys move the window. With Shift, they resize it.
        </span>
        <IconButton
          small
          quiet
          icon={<Icon path={PIN} size={15} />}
          label="Pin to dock"
          pressed={pinned}
          onClick={() => setPinned(registry.prefs, slug, !pinned)}
        />
        <IconButton
          small
          quiet
          icon={<Icon path={MINIMIZE} size={15} />}
          label="Minimise"
          onClick={dismiss(() => minimize(registry.prefs, slug))}
        />
        {!compact && (
          <IconButton
            small
            quiet
            icon={maximized ? 'copy' : <Icon path={MAXIMIZE} size={15} />}
            label={maximized ? 'Restore' : 'Maximise'}
            onClick={placement.toggleMaximized}
          />
        )}
        <IconButton
          small
          quiet
          icon="close"
          label="Close"
          onClick={dismiss(() => registry.stopUsing(slug))}
        />
      </div>
      <div class="ds-window-body">
        <Running
          desk={desk}
          slug={slug}
          label={manifest.name}
          start={(container) => registry.run({ slug, cardId: manifest.id }, container, { onActivate })}
          instance={instance}
          stopped={leaving}
          onStopped={onLeft}
        />
      </div>
      {!maximized &&
        EDGES.map((edge) => (
          <div
            key={edge}
            class="ds-window-edge"
            data-edge={edge}
            onPointerDown={(event) => placement.drag(event, edge)}
          />
        ))}
    </section>
  );
}

/** Gives the keyboard to the app, unless it is in the window already or the change came from another tab. */
function focusInside(element: HTMLElement): void {
  const { activeElement } = element.getRootNode() as Document | ShadowRoot;
  if (!document.hasFocus() || element.contains(activeElement)) return;
  const frame = element.querySelector('iframe');
  const sandbox = frame?.contentDocument?.querySelector('iframe') ?? frame;
  (sandbox ?? element.querySelector('button'))?.focus({ preventScroll: true });
}
