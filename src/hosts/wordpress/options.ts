import type { HostOptions } from '../../app/core.ts';
import { createRestClient, type SiteConfig } from './rest-client.ts';
import { createSiteBundleStore } from './site-bundle-store.ts';

/**
 * Returns the desktop's options for this user and site. The nonce stays inside `rest`, where no widget can
 * read it.
 */
export function createSiteOptions(config: SiteConfig): HostOptions {
  const { namespace, capabilities, canInstall, catalogs, frameUrl, displayName } = config;
  const rest = createRestClient(config);
  return {
    namespace,
    capabilities,
    canInstall,
    catalogs,
    frameUrl,
    safe: new URLSearchParams(location.search).has('safe'),
    createBundleStore: (local) => createSiteBundleStore(local, rest, config),
    hostData: { user: { displayName }, readRoute: (route, query) => rest(route, { query }) },
  };
}
