import type { JSX } from 'preact';
import { getCatalogName } from '../catalog/catalogs.ts';
import { IconButton } from '../ui/icon-button.tsx';
import { Button, Note } from './pieces.tsx';
import { goTo, type Problem, type Shop } from './shop.ts';
import { formatAge } from './words.ts';

/** What is under way, and what went wrong. The problems in `except` belong elsewhere. */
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

/** Says which catalogs could not be refreshed, and how old their rows are. */
export function CatalogTrouble({ shop }: { shop: Shop }): JSX.Element {
  const troubled = shop.catalogs.list.value.filter(({ error }) => error);
  const details = (
    <Button small onClick={() => goTo(shop, { page: 'catalogs' })}>
      Details
    </Button>
  );
  return (
    <>
      {troubled.map((state) => (
        <Note key={state.url} tone="warning" alert action={details}>
          <bdi>{getCatalogName(state)}</bdi>
          {state.error?.code === 'catalog_unreachable' ? ' cannot be reached.' : `: ${state.error?.message}`}
          {state.cached && ` Showing the copy from ${formatAge(state.cached.fetchedAt)}.`}
        </Note>
      ))}
    </>
  );
}
