import type { JSX } from 'preact';
import type { OfferedBundle } from '../../../protocol/offers.ts';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useResource } from '../../../ui/use-resource.ts';
import type { DesktopContext } from '../../context.ts';
import type { AccountProps } from '../types.ts';
import { ManageStartingDesktop } from './manage-starting-desktop.tsx';
import { OfferList } from './offer-list.tsx';
import { fetchCatalogs } from './sources.ts';
import { useStartingDesktop } from './summary.tsx';

/** Settings → Offers, for administrators. */
export function OffersSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  return client ? <Offers desktop={desktop} client={client} /> : null;
}

function Offers(props: AccountProps): JSX.Element {
  const { desktop, client } = props;
  const starting = useStartingDesktop(client);
  const list = useResource(async () => {
    const [{ offers }, catalogs] = await Promise.all([
      client.request<{ offers: OfferedBundle[] }>('GET', '/offers'),
      fetchCatalogs(desktop.installer),
    ]);
    return { offers, catalogs };
  });
  if (!list.value) return <LoadStatus resource={list} />;
  const shared = { ...props, ...list.value, onChange: () => Promise.all([starting.reload(), list.reload()]) };
  return (
    <>
      <LoadStatus resource={list} />
      <ManageStartingDesktop {...shared} starting={starting} />
      <OfferList {...shared} />
    </>
  );
}
