import { type ReadonlySignal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import createDesktopService from '../../services/desktop/service.ts';
import type { DesktopContext } from '../context.ts';
import { withEditing } from '../editing/load.ts';
import type { Size } from '../geometry.ts';
import { listInstalled } from '../installed.ts';
import { useStableChildren } from '../use-stable-children.ts';
import { AppWindow } from './app-window.tsx';
import { Dock } from './dock.tsx';
import { getOpenWindows } from './window-state.ts';
import './app-layer.css';

/** The windows and the dock. The layer covers the cards, but lets pointer events through elsewhere. */
export function AppLayer({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { registry } = desktop;
  const { tidyRequests } = registry.getService(createDesktopService);
  const open = getOpenWindows(registry);
  const apps = listInstalled(registry, 'app').sort((a, b) => a.manifest.name.localeCompare(b.manifest.name));
  const children = useStableChildren(
    apps
      .filter(({ manifest }) => open.includes(manifest.slug))
      .map((app) => ({ id: app.manifest.slug, app })),
  );

  const workArea = useRef<HTMLDivElement>(null);
  const [area, setArea] = useState<Size>();
  useLayoutEffect(() => {
    const element = workArea.current;
    if (!element) return;
    const measure = (): void => setArea({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useRequests(tidyRequests, () => withEditing(({ tidyUp }) => tidyUp(desktop)));

  // Windows that are restored after a reload do not take the focus.
  const restoring = useSignal(true);
  useEffect(() => {
    if (area) restoring.value = false;
  }, [area]);

  return (
    <div class="ds-apps">
      <div ref={workArea} class="ds-work-area">
        {area &&
          children.map((child) =>
            child ? (
              <AppWindow
                desktop={desktop}
                app={child.item.app}
                area={area}
                restored={restoring.peek()}
                closing={child.removed}
                onStopped={child.release}
              />
            ) : null,
          )}
      </div>
      <Dock desktop={desktop} apps={apps} />
    </div>
  );
}

/** Calls `run` whenever a count of requests goes up. */
function useRequests(requests: ReadonlySignal<number>, run: () => void): void {
  useEffect(() => {
    const initialCount = requests.peek();
    return requests.subscribe((count) => {
      if (count > initialCount) run();
    });
  }, [requests]);
}
