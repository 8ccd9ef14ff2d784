import type { JSX } from 'preact';
import { formatCount } from '../../../common/format-count.ts';
import type { SavedStartingDesktop, StartingDesktop } from '../../../protocol/offers.ts';
import type { ServerClient } from '../../../sync/types.ts';
import { BundleIcon } from '../../../ui/bundle-icon.tsx';
import { type Resource, useResource } from '../../../ui/use-resource.ts';
import type { DesktopContext } from '../../context.ts';
import { fetchCatalogs, findOffer } from './sources.ts';
import './offers.css';

const MAX_NAMES = 3;
const MAX_ICONS = 4;

/** Loads the starting desktop. Its value is `null` if there is none. */
export function useStartingDesktop(client: ServerClient): Resource<SavedStartingDesktop['desktop']> {
  const { state } = client.status.value;
  return useResource(async () => {
    if (state === 'expired') return null;
    return (await client.request<SavedStartingDesktop>('GET', '/starting-desktop')).desktop;
  }, [state === 'offline', state === 'expired']);
}

/** Returns a text such as "Clock, To-do and Weather, on 2 pages". */
export function describeStartingDesktop({ bundles, pages }: StartingDesktop): string {
  const names = bundles.map(({ name }) => name);
  const shown =
    names.length > MAX_NAMES + 1 ? [...names.slice(0, MAX_NAMES), `${names.length - MAX_NAMES} more`] : names;
  const list = new Intl.ListFormat('en-GB').format(shown) || 'No widgets';
  return pages.length > 1 ? `${list}, on ${formatCount(pages.length, 'page')}` : list;
}

/** The icons of a starting desktop's first few bundles. */
export function BundleStack({
  desktop: { installer },
  starting,
}: {
  desktop: DesktopContext;
  starting: StartingDesktop;
}): JSX.Element {
  const catalogs = useResource(() => fetchCatalogs(installer), [starting]).value;
  return (
    <span class="ds-starting-icons">
      {starting.bundles.slice(0, MAX_ICONS).map((bundle) => {
        const offer = catalogs && findOffer(catalogs, installer, bundle);
        const url = offer?.resolve(offer.row.icon_url);
        return (
          <BundleIcon
            key={bundle.slug}
            slug={bundle.slug}
            url={url}
            dashicon={offer?.row.dashicon}
            size={36}
          />
        );
      })}
    </span>
  );
}
