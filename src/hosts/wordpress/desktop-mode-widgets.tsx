import { openCore } from '../../app/core.ts';
import '../../ui/base.ts';
import { type JSX, render } from 'preact';
import { DeskshopError } from '../../common/errors.ts';
import { createDesktopContext, createToastPrompts, type DesktopContext } from '../../desktop/context.ts';
import { ToastList } from '../../desktop/toasts/toast-list.tsx';
import { getThemeStyle } from '../../registry/theme.ts';
import type { Mount } from '../../sdk/context.ts';
import { lazy } from '../../ui/lazy.tsx';
import { adoptStyles } from '../../ui/styles.ts';
import { createToastQueue } from '../../ui/toast-queue.ts';
import { createSiteOptions } from './options.ts';
import type { SiteConfig } from './rest-client.ts';
import './desktop-mode-widgets.css';

const Fullscreen = lazy(async () => (await import('../../desktop/views/fullscreen.tsx')).Fullscreen);
const Settings = lazy(async () => (await import('../../desktop/settings/settings.tsx')).Settings);

/**
 * Starts Deskshop inside Desktop Mode, which draws the cards. Returns a function that finds a widget's mount
 * by its id.
 */
export async function start(config: SiteConfig & { pageUrl: string }): Promise<(id: string) => Mount> {
  const toasts = createToastQueue();
  const { installer, registry } = await openCore(
    // Desktop Mode's cards are dark in any colour scheme.
    { ...createSiteOptions(config), theme: 'dark' },
    // Nothing is installed from here.
    { ...createToastPrompts(toasts), consent: async () => false },
  );
  const openShop: DesktopContext['openShop'] = (route) => {
    window.open(`${config.pageUrl}#shop/${route?.slug ?? ''}`);
  };
  const desktop = createDesktopContext({ installer, registry, toasts, openShop });

  const overlayElement = document.body.appendChild(document.createElement('div'));
  overlayElement.style.cssText = 'all:initial;position:fixed;inset:0;z-index:2147483647;pointer-events:none';
  const shadow = overlayElement.attachShadow({ mode: 'open' });
  adoptStyles(shadow);
  render(<Overlay desktop={desktop} />, shadow);

  return (id) => {
    const record = installer.installed.peek().find(({ manifest }) => manifest.id === id);
    if (record?.needsReview) {
      throw new DeskshopError(
        'not_available',
        `${record.manifest.name} was replaced on this site. Open the Desktop page to decide whether it gets your data.`,
      );
    }
    const mount = record && registry.sandboxedMount(record.manifest.slug);
    if (!mount) throw new DeskshopError('not_installed', `${id} is no longer installed, or is switched off.`);
    return mount;
  };
}

function Overlay({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { fullscreenView, settingsView, theme } = desktop.registry;
  const fullscreen = fullscreenView.value;
  const settings = settingsView.value;
  return (
    <div class="ds-root ds-overlay" data-theme={theme.mode.value} style={getThemeStyle(theme)}>
      {fullscreen && <Fullscreen key={JSON.stringify(fullscreen)} desktop={desktop} target={fullscreen} />}
      {settings && <Settings key={settings.cardId} desktop={desktop} target={settings} />}
      <ToastList toasts={desktop.toasts} />
    </div>
  );
}
