import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { Instance } from '../../registry/types.ts';
import { isPinned, setPinned } from '../../store/pins.ts';
import { focusElement } from '../../ui/focus.ts';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { modals } from '../../ui/modals.ts';
import type { DesktopContext } from '../context.ts';
import type { Size } from '../geometry.ts';
import type { RecordOfType } from '../installed.ts';
import { getStatus } from '../instance-status.tsx';
import { InstanceView } from '../instance-view.tsx';
import { AppIcon } from './app-icon.tsx';
import type { Edge } from './geometry.ts';
import { usePlacement } from './use-placement.ts';
import { getVisibleWindows, minimizeWindow, raiseWindow } from './window-state.ts';
import './app-window.css';

interface AppWindowProps {
  desktop: DesktopContext;
  app: RecordOfType<'app'>;
  area: Size;
  /** True for a window that was already open when the page loaded. */
  restored: boolean;
  /** Stops the app. `onStopped` is called once the window can be unmounted. */
  closing: boolean;
  onStopped(): void;
}

const EDGES: Edge[] = ['n', 's', 'e', 'w', 'ne', 'nw', 'sw', 'se'];
const BASE_Z_INDEX = 2000;
const PIN_PATH = 'M9 4h6l-.5 6 3.5 4H6l3.5-4Zm3 10v6';
const MINIMIZE_PATH = 'M6 12h12';
const MAXIMIZE_PATH = 'M7 5h10a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2Z';

/** An app's window. Raising or minimising it never moves its DOM node, because a moved frame reloads. */
export function AppWindow({ desktop, app, area, restored, closing, onStopped }: AppWindowProps): JSX.Element {
  const { registry } = desktop;
  const { manifest } = app;
  const { slug } = manifest;
  const { title } = manifest.window;
  const ref = useRef<HTMLElement>(null);
  const hintId = useId();
  const instance = useSignal<Instance>();
  const visibleWindows = getVisibleWindows(registry);
  const stackIndex = visibleWindows.indexOf(slug);
  const front = stackIndex >= 0 && stackIndex === visibleWindows.length - 1;
  const placement = usePlacement(registry.prefs, manifest, area, Math.max(stackIndex, 0));
  const { box, maximized, compact } = placement;
  const pinned = isPinned(registry.prefs, manifest);
  const state = getStatus(instance.value);
  const toFront = (): void => raiseWindow(registry, slug);

  const wantsFocus = useRef(!restored);
  const behindDialog = modals.value.length > 0;
  useEffect(() => {
    if (!front) wantsFocus.current = true;
    else if (wantsFocus.current && !behindDialog && state !== 'loading') {
      wantsFocus.current = false;
      if (ref.current) focusInside(ref.current);
    }
  }, [front, state, behindDialog]);

  // The frame reports activation asynchronously. Taking the focus in response could make two windows raise
  // each other endlessly.
  const onActivate = (): void => {
    wantsFocus.current = false;
    toFront();
  };

  /**
   * Runs `hide`, then focuses the app's icon, unless another window comes to the front and takes the focus.
   */
  const hideWith = (hide: () => void) => (): void => {
    const layerElement = ref.current?.closest('.ds-stage');
    hide();
    setTimeout(() => {
      if (getVisibleWindows(registry).length > 0) return;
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
      data-slug={closing ? undefined : slug}
      data-state={closing ? undefined : state}
      data-front={front || undefined}
      data-maximized={maximized || undefined}
      inert={stackIndex < 0}
      style={{
        left: `${box.x}px`,
        top: `${box.y}px`,
        width: `${box.width}px`,
        height: `${box.height}px`,
        zIndex: BASE_Z_INDEX + Math.max(stackIndex, 0),
      }}
      onPointerDown={toFront}
      onFocusIn={toFront}
    >
      <div class="ds-window-bar">
        <button
          type="button"
          class="ds-window-title"
          aria-label={`Move ${title}`}
          aria-describedby={hintId}
          onPointerDown={(event) => placement.startDrag(event)}
          onKeyDown={placement.onKeyDown}
          onDblClick={placement.toggleMaximized}
        >
          <AppIcon desktop={desktop} app={app} size={20} />
          <span>{title}</span>
        </button>
        <span id={hintId} hidden>
          Arrow keys move the window. With Shift, they resize it.
        </span>
        {desktop.server && (
          <IconButton
            small
            quiet
            icon="clock"
            label="History…"
            onClick={() => {
              desktop.serverDialog.value = { kind: 'history', slug };
            }}
          />
        )}
        <IconButton
          small
          quiet
          icon={<Icon path={PIN_PATH} size={15} />}
          label="Pin to dock"
          pressed={pinned}
          onClick={() => setPinned(registry.prefs, slug, !pinned)}
        />
        <IconButton
          small
          quiet
          icon={<Icon path={MINIMIZE_PATH} size={15} />}
          label="Minimise"
          onClick={hideWith(() => minimizeWindow(registry.prefs, slug))}
        />
        {!compact && (
          <IconButton
            small
            quiet
            icon={maximized ? 'copy' : <Icon path={MAXIMIZE_PATH} size={15} />}
            label={maximized ? 'Restore' : 'Maximise'}
            onClick={placement.toggleMaximized}
          />
        )}
        <IconButton
          small
          quiet
          icon="close"
          label="Close"
          onClick={hideWith(() => registry.stopUsing(slug))}
        />
      </div>
      <div class="ds-window-body">
        <InstanceView
          desktop={desktop}
          slug={slug}
          label={manifest.name}
          start={(container) => registry.run({ slug, cardId: manifest.id }, container, { onActivate })}
          instance={instance}
          stopped={closing}
          onStopped={onStopped}
        />
      </div>
      {!maximized &&
        EDGES.map((edge) => (
          <div
            key={edge}
            class="ds-window-edge"
            data-edge={edge}
            onPointerDown={(event) => placement.startDrag(event, edge)}
          />
        ))}
    </section>
  );
}

/** Focuses the app, unless the focus is already in its window or the change came from another tab. */
function focusInside(element: HTMLElement): void {
  const { activeElement } = element.getRootNode() as Document | ShadowRoot;
  if (!document.hasFocus() || element.contains(activeElement)) return;
  focusElement(element.querySelector('iframe') ?? element.querySelector('button'));
}
