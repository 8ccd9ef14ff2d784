import { createToastPrompts } from '../desktop/desk.ts';
import type { HostOptions } from './core.ts';
import { openCore } from './core.ts';
import '../ui/base.ts';
import { type JSX, render } from 'preact';
import { createDesk } from '../desktop/desk.ts';
import { Desktop } from '../desktop/desktop.tsx';
import { ToastList } from '../desktop/toasts/toast-list.tsx';
import { createShop } from '../shop/create-shop.tsx';
import { adoptStyles } from '../ui/styles.ts';
import { createToasts } from '../ui/toast-queue.ts';
import type { Opened } from './api.ts';

/** Opens the core, and draws the desktop and the Shop in `element`. */
export async function startDeskshop(element: HTMLElement, options: HostOptions = {}): Promise<Opened> {
  const toasts = createToasts();
  const shop = createShop(toasts);
  const prompts = { ...createToastPrompts(toasts), ...shop.prompts };
  const { installer, registry, close } = await openCore(options, prompts);
  const desk = createDesk({ installer, registry, toasts, openShop: shop.open });

  function Root(): JSX.Element {
    return (
      <div class="ds-root" data-theme={registry.theme.mode.value}>
        <Desktop desk={desk} />
        <shop.View installer={installer} registry={registry} />
        <ToastList toasts={toasts} />
      </div>
    );
  }

  const holder = element.appendChild(document.createElement('div'));
  // A desktop that has the whole page needs no shielding from it, and stays open to the page's own scripts.
  const shadow = element === document.body ? undefined : holder.attachShadow({ mode: 'open' });
  holder.style.cssText = 'all:initial;display:block;height:100%';
  const dropStyles = adoptStyles(shadow ?? document);
  render(<Root />, shadow ?? holder);
  installer.scheduleUpdateCheck();

  return {
    installer,
    registry,
    toast: toasts.show,
    async install(file) {
      const record = await installer.install(file);
      shop.showInstalled(record);
      return record;
    },
    async stop() {
      await close();
      render(null, shadow ?? holder);
      dropStyles();
      holder.remove();
    },
  };
}
