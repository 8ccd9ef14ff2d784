import { DeskshopError, errorMessage, isCancellation } from '../../common/errors.ts';
import { findStarterPack } from '../../installer/catalogs/starter-packs.ts';
import type { CatalogClient } from '../../installer/types.ts';
import type { DesktopContext } from '../context.ts';
import { applyStarterPack } from './apply.ts';

/**
 * Installs what is missing of the starter pack, after one consent, and lays it out in `root`. If only some downloads
 * fail, the rest is set up and a toast names them. Otherwise it rejects with the reason.
 */
export async function setUpDesktop(
  { installer, registry, toasts }: DesktopContext,
  root: ParentNode,
): Promise<void> {
  const client = await installer.loadCatalogs();
  await client.refresh();
  const pack = findStarterPack(client, installer);
  if (pack.length === 0) throw explainMissingPack(client, installer.canInstall);

  const offers = pack.flatMap(({ record, offer }) => (!record && offer ? offer : []));
  const failures: { name: string; error: unknown }[] = [];
  await client.installOffers(offers, {
    alwaysAsk: true,
    onError({ row }, error) {
      if (!isCancellation(error)) failures.push({ name: row.name, error });
    },
  });
  const [failure] = failures;
  if (failure && failures.length === pack.length) throw failure.error;
  applyStarterPack(
    registry,
    pack.map(({ about }) => about.slug),
    root,
  );
  if (!failure) return;
  const names = new Intl.ListFormat('en').format(failures.map(({ name }) => name));
  toasts.show(`Your desktop was set up without ${names}. ${errorMessage(failure.error)}`, { tone: 'error' });
}

function explainMissingPack({ catalogs }: CatalogClient, canInstall: boolean): DeskshopError {
  const error = catalogs.list.peek().find((state) => state.error && !state.cached)?.error;
  if (error?.code === 'catalog_unreachable') {
    return new DeskshopError(
      error.code,
      'The Shop cannot be reached. Check your connection, then try again.',
    );
  }
  const advice = canInstall
    ? 'Choose your widgets one by one instead.'
    : 'Choose from the installed widgets instead.';
  return error ?? new DeskshopError('not_found', `There is no ready-made set of widgets here. ${advice}`);
}
