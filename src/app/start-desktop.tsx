import '../ui/base.ts';
import { type JSX, render } from 'preact';
import { createDesk, promptsIn } from '../desktop/desk.ts';
import { Desktop } from '../desktop/desktop.tsx';
import { Toasts } from '../desktop/toasts/toasts.tsx';
import type { InstallerOptions } from '../installer/types.ts';
import { openRegistry } from '../registry/registry.ts';
import type { Deskshop, DeskshopOptions } from '../sdk/deskshop.ts';
import { createShop } from '../shop/entry.tsx';
import { adoptStyles } from '../ui/styles.ts';
import { createToasts, type ToastQueue } from '../ui/toast-queue.ts';
import { createApi, type Opened } from './api.ts';

/** Opens the registry, and draws the desktop and the Shop in `element`. */
export async function startDeskshop(
  element: HTMLElement,
  options: DeskshopOptions & Pick<InstallerOptions, 'canInstall' | 'createBundleStore'> = {},
): Promise<Opened & { api: Deskshop; toasts: ToastQueue }> {
  const toasts = createToasts();
  const catalogs = (options.catalogs ?? []).map((each) => (typeof each === 'string' ? { url: each } : each));
  const shop = createShop({ toasts, catalogs });
  const registry = await openRegistry({ ...options, prompts: promptsIn(toasts, shop.consent) });
  const desk = createDesk({ registry, toasts, openShop: shop.open });

  function Root(): JSX.Element {
    return (
      <div class="ds-root" data-theme={registry.theme.mode.value}>
        <Desktop desk={desk} />
        <shop.View registry={registry} />
        <Toasts toasts={toasts} />
      </div>
    );
  }

  const holder = element.appendChild(document.createElement('div'));
  // A desktop that has the whole page needs no shielding from it, and stays open to the page's own scripts.
  const shadow = element === document.body ? undefined : holder.attachShadow({ mode: 'open' });
  holder.style.cssText = 'all:initial;display:block;height:100%';
  const dropStyles = adoptStyles(shadow ?? document);
  render(<Root />, shadow ?? holder);

  const opened: Opened = {
    registry,
    install: (file) => shop.install(registry, file),
    async stop() {
      await registry.close();
      render(null, shadow ?? holder);
      dropStyles();
      holder.remove();
    },
  };
  return { ...opened, toasts, api: createApi(Promise.resolve(opened)) };
}
