import type { Permission } from '../../bundle/permissions.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { PLACEHOLDERS, toCredentialId } from '../../forms/credential.ts';
import type { Form } from '../../forms/form.ts';
import type { FormValues } from '../../forms/values.ts';
import { listValuesOfType } from '../../forms/web-address.ts';
import type { Credential } from '../../protocol/fetch.ts';
import { getBundleIdentity } from '../../services/fetch/bundle-identity.ts';
import type { SettingsStore } from '../../services/settings/store.ts';
import type { InstalledRecord } from '../../store/types.ts';
import type { EnteredCredential } from '../../ui/form/draft.ts';
import { listNewOrigins, listTypedOrigins, type NetworkAccess } from '../../ui/form/network-access.ts';
import type { DesktopContext } from '../context.ts';
import { offerTypedOrigins } from '../network/allow-origins.ts';

/** A settings form that is open. */
interface OpenedSettings {
  record: InstalledRecord;
  form: Form;
  store: SettingsStore;
  /** The values that it opened with. */
  saved: FormValues;
  access: NetworkAccess;
}

/**
 * Stores the new credentials on the server, grants the origins of the addresses that the user typed, and writes the
 * values. If a step fails, the settings stay as they were.
 */
export async function saveSettings(
  desktop: DesktopContext,
  { record, form, store, saved, access }: OpenedSettings,
  entered: FormValues,
  credentials: EnteredCredential[],
): Promise<void> {
  const client = desktop.server?.client.peek();
  /** The server's placeholders, by the temporary ones in `entered`. */
  const created = new Map<string, string>();
  // One that cannot be deleted now is still listed in Settings → Account.
  function deleteCredentials(placeholders: string[]): void {
    for (const placeholder of placeholders)
      client?.request('DELETE', `/credentials/${toCredentialId(placeholder)}`).catch(() => {});
  }

  try {
    for (const { temporaryValue, ...credential } of credentials) {
      const body = { ...credential, bundle: getBundleIdentity(record) };
      const reply = await client
        ?.request<Credential>('POST', '/credentials', body)
        .catch((error: unknown) => {
          throw new DeskshopError(
            'not_available',
            `${credential.label} was not saved. ${errorMessage(error)}`,
          );
        });
      if (reply) created.set(temporaryValue, reply.placeholder);
    }
    const values: FormValues = JSON.parse(
      JSON.stringify(entered).replace(PLACEHOLDERS, (placeholder) => created.get(placeholder) ?? placeholder),
    );
    // The grant comes first, or the widget would try its new address and be refused.
    const addresses = listValuesOfType(form, values, 'url');
    const origins = listNewOrigins(access, addresses);
    const permissions = origins.map((origin): Permission => `network:${origin}`);
    if (permissions.length > 0)
      await desktop.installer.setPermission(record.manifest.slug, permissions, true);
    if (client) offerTypedOrigins({ desktop, client }, listTypedOrigins(access, addresses));
    // Only what the user changed is written: the widget, or another tab, may have changed the rest meanwhile.
    const changes = Object.entries(values).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(saved[name]),
    );
    store.write(Object.fromEntries(changes));
  } catch (error) {
    deleteCredentials([...created.values()]);
    throw error;
  }
  const kept = listValuesOfType(form, store.read(), 'credential');
  const own = (access.credentials ?? []).map(({ placeholder }) => placeholder);
  const before = listValuesOfType(form, saved, 'credential');
  deleteCredentials(before.filter((placeholder) => own.includes(placeholder) && !kept.includes(placeholder)));
}
