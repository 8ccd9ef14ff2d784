import type { JSX } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { Form } from '../../forms/form.ts';
import { type FormValues, getDefaultValues } from '../../forms/values.ts';
import createSettingsService from '../../services/settings/service.ts';
import type { SettingsStore } from '../../services/settings/store.ts';
import type { ViewTarget } from '../../services/types.ts';
import { Dialog } from '../../ui/dialog.tsx';
import type { DesktopContext } from '../context.ts';
import { useClosing, useManifest, ViewFrame } from '../views/view-frame.tsx';
import { FormView } from './form-view.tsx';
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
    const form = manifest.settings ?? { fields: [], requirements: [] };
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

interface SettingsFormProps {
  desktop: DesktopContext;
  target: ViewTarget;
  form: Form;
  title: string;
  close(): void;
}

function SettingsForm({ desktop, target, form, title, close }: SettingsFormProps): JSX.Element | null {
  const id = useId();
  const [opened, setOpened] = useState<{ store: SettingsStore; saved: FormValues }>();
  const [resetCount, setResetCount] = useState(0);
  const [edited, setEdited] = useState(false);
  const showError = (error: unknown): void => desktop.toasts.show(errorMessage(error), { tone: 'error' });

  useEffect(() => {
    const opening = desktop.registry.getService(createSettingsService).open(target, form);
    opening.then(
      (store) => setOpened({ store, saved: store.read() }),
      (error) => {
        showError(error);
        close();
      },
    );
    return () => {
      void opening.then(
        (store) => store.close(),
        () => undefined,
      );
    };
  }, []);
  if (!opened) return null;

  function save(values: FormValues): void {
    // Only what the user changed is written: the widget, or another tab, may have changed the rest meanwhile.
    const changes = Object.entries(values).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(opened?.saved[name]),
    );
    try {
      opened?.store.write(Object.fromEntries(changes));
      close();
    } catch (error) {
      showError(error);
    }
  }

  return (
    <Dialog
      title={title}
      onClose={close}
      edited={edited}
      class="ds-settings"
      footer={
        <>
          <button
            type="button"
            class="ds-button ds-button-quiet"
            onClick={() => setResetCount(resetCount + 1)}
          >
            Restore defaults
          </button>
          <button type="button" class="ds-button" onClick={close}>
            Cancel
          </button>
          <button type="submit" form={id} class="ds-button ds-button-primary">
            Save
          </button>
        </>
      }
    >
      <FormView
        key={resetCount}
        id={id}
        form={form}
        initial={resetCount ? getDefaultValues(form) : opened.saved}
        onEdit={() => setEdited(true)}
        onSubmit={save}
      />
    </Dialog>
  );
}
