import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import createDesktopService from '../../services/desktop/service.ts';
import type { Desk } from '../desk.ts';
import { installedOfType } from '../installed.ts';
import type { Size } from '../plane.ts';
import { useSlots } from '../slots.ts';
import { AppWindow } from './app-window.tsx';
import { DesktopIcons } from './desktop-icons.tsx';
import { Dock } from './dock.tsx';
import { openWindows } from './window-state.ts';
import './app-layer.css';

/** Lies over the cards, and lets the pointer through wherever it has no icon, window or dock. */
export function AppLayer({ desk }: { desk: Desk }): JSX.Element {
  const { registry } = desk;
  const { shopRequests } = registry.getService(createDesktopService);
  const open = openWindows(registry);
  const apps = installedOfType(registry, 'app').sort((a, b) =>
    a.manifest.name.localeCompare(b.manifest.name),
  );
  const slots = useSlots(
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

  useEffect(() => {
    const before = shopRequests.peek();
    return shopRequests.subscribe((count) => count > before && desk.openShop());
  }, [desk, shopRequests]);

  // Windows that come back after a reload leave the keyboard where it is.
  const restoring = useSignal(true);
  useEffect(() => {
    if (area) restoring.value = false;
  }, [area]);

  return (
    <div class="ds-apps">
      <DesktopIcons desk={desk} apps={apps} />
      <div ref={workArea} class="ds-work-area">
        {area &&
          slots.map((slot) =>
            slot ? (
              <AppWindow
                desk={desk}
                app={slot.item.app}
                area={area}
                restored={restoring.peek()}
                leaving={slot.leaving}
                onLeft={slot.release}
              />
            ) : null,
          )}
      </div>
      <Dock desk={desk} apps={apps} />
    </div>
  );
}
