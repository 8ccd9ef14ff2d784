import type { HostOptions } from '../../app/core.ts';
import type { Database } from '../../store/database.ts';
import { connect, type SiteConfig } from './rest-client.ts';
import { createSiteBundleStore } from './site-bundle-store.ts';

/** What makes a desktop this user's, on this site. The nonce stays inside `rest`, where no widget can see it. */
export function siteOptions(config: SiteConfig): HostOptions {
  const { namespace, capabilities, canInstall, displayName } = config;
  const rest = connect(config);
  return {
    namespace,
    capabilities,
    canInstall,
    safe: new URLSearchParams(location.search).has('safe'),
    createBundleStore: (database: Database) => createSiteBundleStore(database, rest, config),
    hostData: { user: { displayName }, readRoute: (route, query) => rest(route, { query }) },
  };
}
