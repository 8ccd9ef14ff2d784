import { during, report, type Shop } from '../shop.ts';
import { refresh } from '../watch.ts';
import { countOf } from '../words.ts';

export async function restore(shop: Shop, file: File): Promise<void> {
  try {
    const { bundles } = await during(shop, `Restoring ${file.name}…`, shop.registry.restore(file));
    shop.toasts.show(
      `Restored ${bundles > 0 ? `${countOf(bundles, 'bundle')}, ` : ''}your layout and your data.`,
    );
    // The backup may have brought catalogs.
    void refresh(shop);
  } catch (error) {
    report(shop, `${file.name} was not restored`, error);
  }
}
