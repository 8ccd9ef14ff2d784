import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { getGrantedOrigins } from '../../bundle/permissions.ts';
import { errorMessage } from '../../common/errors.ts';
import type { Form } from '../../forms/form.ts';
import { type FormValues, getDefaultValues } from '../../forms/values.ts';
import { listDefaultAddresses, listValuesOfType } from '../../forms/web-address.ts';
import type { Credential, CredentialList } from '../../protocol/fetch.ts';
import { getBundleIdentity } from '../../services/fetch/bundle-identity.ts';
import createSettingsService from '../../services/settings/service.ts';
import type { SettingsStore } from '../../services/settings/store.ts';
import type { ViewTarget } from '../../services/types.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Dialog } from '../../ui/dialog.tsx';
import type { EnteredCredential } from '../../ui/form/draft.ts';
import { FormView } from '../../ui/form/form-view.tsx';
import type { NetworkAccess } from '../../ui/form/network-access.ts';
import type { DesktopContext } from '../context.ts';
import { saveSettings } from './save-settings.ts';

interface SettingsFormProps {
  desktop: DesktopContext;
  target: ViewTarget;
  form: Form;
  title: string;
  close(): void;
}

/** The dialog with a bundle's declared settings. */
export function SettingsForm({ desktop, target, form, title, close }: SettingsFormProps): JSX.Element | null {
  const id = useId();
  const [opened, setOpened] = useState<{ store: SettingsStore; saved: FormValues }>();
  const [resetCount, setResetCount] = useState(0);
  const [edited, setEdited] = useState(false);
  const isOpen = useRef(true);
  const saving = useRef<Promise<void>>(undefined);
  const record = desktop.registry.runnable.value.find(({ manifest }) => manifest.slug === target.slug);
  const hasCredentials = !!opened && listValuesOfType(form, opened.saved, 'credential').length > 0;
  const credentials = useCredentials(desktop, hasCredentials ? record : undefined);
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
      isOpen.current = false;
      // A save that is under way still needs the store.
      void Promise.all([opening, saving.current]).then(
        ([store]) => store.close(),
        () => undefined,
      );
    };
  }, []);
  if (!opened || !record) return null;

  const client = desktop.server?.client.value;
  const access: NetworkAccess = {
    bundleLabel: record.manifest.label,
    declaredOrigins: record.manifest.network,
    grantedOrigins: getGrantedOrigins(record.grants),
    prefilled: [...listValuesOfType(form, opened.saved, 'url'), ...listDefaultAddresses(form)],
    canStoreCredentials: !!client?.user.value && client.status.value.state !== 'expired',
    credentials,
  };
  const save = (values: FormValues, entered: EnteredCredential[]): void => {
    saving.current ??= saveSettings(desktop, { ...opened, record, form, access }, values, entered).then(
      // The user may have closed this dialog meanwhile, and opened another.
      () => {
        if (isOpen.current) close();
      },
      (error: unknown) => {
        saving.current = undefined;
        showError(error);
      },
    );
  };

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
        initial={resetCount ? getRestoredValues(form, opened.saved) : opened.saved}
        access={access}
        onEdit={() => setEdited(true)}
        onSubmit={save}
      />
    </Dialog>
  );
}

/** A credential has no default, and cannot be looked up again, so restoring the defaults keeps it. */
function getRestoredValues(form: Form, saved: FormValues): FormValues {
  const credentials = form.fields.filter(({ type }) => type === 'credential');
  return {
    ...getDefaultValues(form),
    ...Object.fromEntries(credentials.map(({ name }) => [name, saved[name] ?? null])),
  };
}

/** Returns the credentials that the server has for a bundle. It returns nothing until it knows, as when offline. */
function useCredentials(
  { server }: DesktopContext,
  record: InstalledRecord | undefined,
): Credential[] | undefined {
  const [all, setAll] = useState<Credential[]>();
  const client = server?.client.value;
  const userId = client?.user.value?.id;
  useEffect(() => {
    if (!record || !userId) return;
    client?.request<CredentialList>('GET', '/credentials').then(
      ({ credentials }) => setAll(credentials),
      () => {},
    );
  }, [!record, userId]);
  if (!record) return undefined;
  const { slug, publisher } = getBundleIdentity(record);
  return all?.filter(({ bundle }) => bundle.slug === slug && bundle.publisher === publisher);
}
