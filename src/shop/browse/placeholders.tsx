import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { Empty } from '../components.tsx';
import type { Shop } from '../shop.ts';
import './placeholders.css';

/** True while a catalog has nothing to show yet. */
export function isLoading(shop: Shop): boolean {
  return shop.catalogs.list.value.some(({ loading, cached }) => loading && !cached);
}

export function Loading(): JSX.Element {
  return (
    <div class="ds-shop-grid" role="status" aria-label="Loading the catalog">
      {Array.from({ length: 6 }, (_, index) => (
        <div key={index} class="ds-shop-skeleton" />
      ))}
    </div>
  );
}

export function EmptyDepartment({ shop, what }: { shop: Shop; what: string }): JSX.Element {
  if (isLoading(shop)) return <Loading />;
  if (shop.catalogs.list.value.some(({ error, cached }) => error && !cached)) {
    const retry = (
      <Button variant="primary" onClick={() => shop.refresh()}>
        Try again
      </Button>
    );
    return (
      <Empty icon="globe" title="The catalog did not load" action={retry}>
        What you installed still works{shop.installer.canInstall && ', and you can upload a .wp file'}.
      </Empty>
    );
  }
  return (
    <Empty icon="bag" title={`No ${what} yet`}>
      {shop.installer.canInstall
        ? 'Drop a .wp file anywhere to install it, or add a catalog under Catalogs.'
        : 'What an administrator installs will be here.'}
    </Empty>
  );
}
