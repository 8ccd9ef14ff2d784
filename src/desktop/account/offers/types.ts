import type { CatalogClient } from '../../../installer/types.ts';
import type { OfferedBundle } from '../../../protocol/offers.ts';
import type { AccountProps } from '../types.ts';

/** What both parts of Settings → Offers need. */
export interface OffersProps extends AccountProps {
  offers: OfferedBundle[];
  catalogs: CatalogClient;
  /** Reads the offers and the starting desktop again. */
  onChange(): Promise<unknown>;
}
