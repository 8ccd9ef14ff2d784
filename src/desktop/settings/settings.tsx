import type { JSX } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { Form } from '../../forms/form.ts';
import { type FormValues, getDefaultValues } from '../../forms/values.ts';
import createSettingsService from '../../services/settings/service.ts';
import type { SettingsStore } from '../../services/settings/store.ts';
import type { ViewTarget } from '../../services/types.ts';
import { Dialog } from '../../ui/dialog.tsx';
import type { Desk } from '../desk.ts';
import { useClosing, useManifest, ViewFrame } from '../views/view-frame.tsx';
import { FormView } from './form-view.tsx';
import './settings.css';

/** The settings of one copy: the bundle's own view if it has one, or else a form of its declared fields. */
export function Settings({ desk, target }: { desk: Desk; target: ViewTarget }): JSX.Element | null {
  const { registry } = desk;
  function close(): void {
    registry.recordDismissal(target.slug);
    registry.settingsView.value = undefined;
  }
  const manifest = useManifest(desk, target, close);
  const closing = useClosing(close);
  if (!manifest) return null;

  const title = `${manifest.label} settings`;
  const view = manifest.views.find(({ kind }) => kind === 'settings');
  if (!view) {
    const form = manifest.settings ?? { fields: [], requirements: [] };
    return <SettingsForm key={JSON.stringify(form)} {...{ desk, target, form, title, close }} />;
  }
  return (
    <Dialog title={title} onClose={closing.close} class="ds-settings-own">
      <ViewFrame
        desk={desk}
        manifest={manifest}
        target={{ ...target, view: view.name }}
        closing={closing}
        onEscape={closing.close}
      />
    </Dialog>
  );
}

interface SettingsFormProps {
  desk: Desk;
  target: ViewTarget;
  form: Form;
  title: string;
  close(): void;
}

function SettingsForm({ desk, target, form, title, close }: SettingsFormProps): JSX.Element | null {
  const id = useId();
  const [opened, setOpened] = useState<{ store: SettingsStore; saved: FormValues }>();
  const [resets, setResets] = useState(0);
  const [edited, setEdited] = useState(false);
  const complain = (error: unknown): void => desk.toasts.show(errorMessage(error), { tone: 'error' });

  useEffect(() => {
    const opening = desk.registry.getService(createSettingsService).open(target, form);
    opening.then(
      (store) => setOpened({ store, saved: store.read() }),
      (error) => {
        complain(error);
        close();
      },
    );
    return () =>
      void opening.then(
        (store) => store.close(),
        () => undefined,
      );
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
      complain(error);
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
          <button type="button" class="ds-button ds-button-quiet" onClick={() => setResets(resets + 1)}>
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
        key={resets}
        id={id}
        form={form}
        initial={resets ? getDefaultValues(form) : opened.saved}
        onEdit={() => setEdited(true)}
        onSubmit={save}
      />
    </Dialog>
  );
}
