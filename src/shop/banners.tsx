import type { JSX } from 'preact';
import { getCatalogName } from '../catalog/catalogs.ts';
import { Button, Note } from '../ui/controls.tsx';
import { formatAge } from '../ui/format.ts';
import { IconButton } from '../ui/icon-button.tsx';
import { goTo, type Problem, type Shop } from './shop.ts';

/** Shows the current activity and the problems, apart from those in `except`. */
export function Problems({
  shop,
  except = [],
}: {
  shop: Shop;
  except?: readonly Problem[];
}): JSX.Element | null {
  const problems = shop.problems.value.filter((problem) => !except.includes(problem));
  const activity = shop.activity.value;
  if (problems.length === 0 && !activity) return null;
  return (
    <div class="ds-shop-banners">
      {activity && (
        <div role="status">
          <Note>{activity}</Note>
        </div>
      )}
      {problems.map((problem) => {
        const dismiss = (): void => {
          shop.problems.value = shop.problems.value.filter((other) => other !== problem);
        };
        return (
          <Note
            key={problem.title}
            tone="danger"
            alert
            action={<IconButton icon="close" label="Dismiss" onClick={dismiss} />}
          >
            <b>{problem.title}</b> {problem.message}
          </Note>
        );
      })}
    </div>
  );
}

/** Shows which catalogs could not be refreshed, and how old their cached versions are. */
export function CatalogErrors({ shop }: { shop: Shop }): JSX.Element {
  const failed = shop.catalogs.list.value.filter(({ error }) => error);
  const unreachable = failed.filter(({ error }) => error?.code === 'catalog_unreachable');
  // Offline, all of them fail, and a note for each would fill a phone's screen.
  const grouped = unreachable.length > 1 ? unreachable : [];
  const details = (
    <Button small onClick={() => goTo(shop, { page: 'catalogs' })}>
      Details
    </Button>
  );
  return (
    <>
      {grouped.length > 0 && (
        <Note tone="warning" alert action={details}>
          {grouped.length} catalogs cannot be reached.
          {grouped.some(({ cached }) => cached) && ' Showing what is cached.'}
        </Note>
      )}
      {failed
        .filter((state) => !grouped.includes(state))
        .map((state) => (
          <Note key={state.url} tone="warning" alert action={details}>
            <bdi>{getCatalogName(state)}</bdi>
            {state.error?.code === 'catalog_unreachable'
              ? ' cannot be reached.'
              : `: ${state.error?.message}`}
            {state.cached && ` Showing the cached catalog from ${formatAge(state.cached.fetchedAt)}.`}
          </Note>
        ))}
    </>
  );
}
