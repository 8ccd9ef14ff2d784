import type { JSX } from 'preact';
import { NO_FIELDS } from '../../forms/form.ts';
import type { ViewTarget } from '../../services/types.ts';
import { Dialog } from '../../ui/dialog.tsx';
import type { DesktopContext } from '../context.ts';
import { useClosing, useManifest, ViewFrame } from '../views/view-frame.tsx';
import { SettingsForm } from './settings-form.tsx';
import './settings.css';

/**
 * The settings dialog of one card, app or scene: the bundle's own view if it has one, or else a form of its
 * declared fields.
 */
export function Settings({
  desktop,
  target,
}: {
  desktop: DesktopContext;
  target: ViewTarget;
}): JSX.Element | null {
  const { registry } = desktop;
  function close(): void {
    registry.recordDismissal(target.slug);
    registry.settingsView.value = undefined;
  }
  const manifest = useManifest(desktop, target, close);
  const closing = useClosing(close);
  if (!manifest) return null;

  const title = `${manifest.label} settings`;
  const view = manifest.views.find(({ kind }) => kind === 'settings');
  if (!view) {
    const form = manifest.settings ?? NO_FIELDS;
    return (
      <SettingsForm
        key={JSON.stringify(form)}
        desktop={desktop}
        target={target}
        form={form}
        title={title}
        close={close}
      />
    );
  }
  return (
    <Dialog title={title} onClose={closing.close} class="ds-settings-own">
      <ViewFrame
        desktop={desktop}
        manifest={manifest}
        target={{ ...target, view: view.name }}
        closing={closing}
        onEscape={closing.close}
      />
    </Dialog>
  );
}
