import { during, report, type Shop } from '../shop.ts';
import { countOf } from '../words.ts';

export async function restore(shop: Shop, file: File): Promise<void> {
  try {
    const { bundles } = await during(shop, `Restoring ${file.name}…`, shop.registry.restore(file));
    shop.toasts.show(
      `Restored ${bundles > 0 ? `${countOf(bundles, 'bundle')}, ` : ''}your layout and your data.`,
    );
  } catch (error) {
    report(shop, `${file.name} was not restored`, error);
  }
}
