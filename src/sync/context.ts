import type { Installer } from '../installer/types.ts';
import type { EditMarkers } from '../store/edit-markers.ts';
import type { Store } from '../store/store.ts';
import type { Http } from './http.ts';

/** What the parts of the sync client share. */
export interface SyncContext {
  store: Store;
  markers: EditMarkers;
  http: Http;
  /** The page's own folder. Each device may know the server by another name, so URLs under it travel as paths. */
  baseUrl: string;
  /**
   * Why a record could not be sent, by its key, or applied, by its inbox key and revision. It is skipped until this
   * is cleared, so that a large bundle is not transferred again with every edit.
   */
  failures: Map<string, unknown>;
  installer: Pick<Installer, 'readBundle' | 'offersUrl' | 'loadCatalogs'>;
  /** Stops a bundle, or all for `*`, while `work` runs. */
  whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T>;
  toast(text: string, options?: { duration?: number }): void;
}
