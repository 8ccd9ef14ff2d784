import '../ui/base.ts';
import { type JSX, render } from 'preact';
import { createDesktopContext, createToastPrompts } from '../desktop/context.ts';
import { Desktop } from '../desktop/desktop.tsx';
import { ToastList } from '../desktop/toasts/toast-list.tsx';
import { getThemeStyle } from '../registry/theme.ts';
import { createShop } from '../shop/create-shop.tsx';
import { adoptStyles } from '../ui/styles.ts';
import { createToastQueue } from '../ui/toast-queue.ts';
import type { StartedDeskshop } from './api.ts';
import { type HostOptions, openCore } from './core.ts';

/** Opens the core, and draws the desktop and the Shop in `element`. */
export async function startDeskshop(
  element: HTMLElement,
  options: HostOptions = {},
): Promise<StartedDeskshop> {
  const toasts = createToastQueue();
  const shop = createShop(toasts);
  const prompts = { ...createToastPrompts(toasts), ...shop.prompts, openShop: shop.open };
  const { installer, registry, server, close } = await openCore(options, prompts);
  const desktop = createDesktopContext({ installer, registry, server, toasts, openShop: shop.open });

  async function applyStarterPack(slugs: string[]): Promise<void> {
    (await import('../desktop/starter/apply.ts')).applyStarterPack(registry, slugs, shadow ?? wrapper);
  }

  function Root(): JSX.Element {
    return (
      <div class="ds-root" data-theme={registry.theme.mode.value} style={getThemeStyle(registry.theme)}>
        <Desktop desktop={desktop} />
        <shop.View
          installer={installer}
          registry={registry}
          server={server}
          applyStarterPack={applyStarterPack}
        />
        <ToastList toasts={toasts} />
      </div>
    );
  }

  const wrapper = element.appendChild(document.createElement('div'));
  // A shadow root isolates an embedded desktop from the page's styles. A desktop that fills the page needs
  // none, and stays accessible to the page's scripts.
  const shadow = element === document.body ? undefined : wrapper.attachShadow({ mode: 'open' });
  wrapper.style.cssText = 'all:initial;display:block;height:100%';
  const removeStyles = adoptStyles(shadow ?? document);
  render(<Root />, shadow ?? wrapper);

  return {
    installer,
    registry,
    server,
    toast: toasts.show,
    async install(file) {
      const record = await installer.install(file);
      shop.showInstalled(record);
      return record;
    },
    async stop() {
      await close();
      render(null, shadow ?? wrapper);
      removeStyles();
      wrapper.remove();
    },
  };
}
