import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { CatalogState, Catalogs } from '../../catalog/catalogs.ts';
import { fetchCatalog } from '../../catalog/fetch-catalog.ts';
import { onAbort } from '../../common/abort.ts';
import { asDeskshopError } from '../../common/errors.ts';

/**
 * Adds the catalog in which the server's administrators offer bundles. It is listed only while the browser is signed
 * in and something is offered. It is never stored, so nothing asks for it after a sign-out.
 */
export function withServerOffers(
  catalogs: Catalogs,
  offersUrl: ReadonlySignal<string | undefined>,
  abortSignal: AbortSignal,
): Catalogs {
  const state = signal<CatalogState>();
  let latestFetch: Promise<CatalogState | undefined> | undefined;

  async function fetchState(url: string): Promise<CatalogState | undefined> {
    try {
      const cached = await fetchCatalog(url, { signal: abortSignal });
      const hasOffers = cached.catalog.bundles.length > 0;
      return hasOffers ? { url, cached, added: false, fixedKey: false, loading: false } : undefined;
    } catch (error) {
      const last = state.peek();
      return last && { ...last, error: asDeskshopError(error, 'catalog_unreachable') };
    }
  }

  async function refetch(url: string | undefined): Promise<void> {
    const fetching = url ? fetchState(url) : undefined;
    latestFetch = fetching;
    const next = await fetching;
    if (latestFetch === fetching) state.value = next;
    // A slow reply must not overwrite a later one, but its caller still waits for a result.
    else await latestFetch;
  }

  // The Shop may be open already when the browser signs in or out.
  onAbort(
    abortSignal,
    effect(() => void refetch(offersUrl.value)),
  );
  return {
    ...catalogs,
    list: computed(() => {
      const offers = state.value;
      if (!offers) return catalogs.list.value;
      const others = catalogs.list.value.filter(({ url }) => url !== offers.url);
      return [...others.filter(({ added }) => !added), offers, ...others.filter(({ added }) => added)];
    }),
    async refresh(urls) {
      const url = offersUrl.peek();
      await Promise.all([catalogs.refresh(urls), url && (!urls || urls.includes(url)) && refetch(url)]);
    },
  };
}
