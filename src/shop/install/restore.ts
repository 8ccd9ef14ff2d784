import { during, report, type Shop } from '../shop.ts';
import { countOf } from '../words.ts';

export async function restore(shop: Shop, file: File): Promise<void> {
  try {
    const { bundles } = await during(shop, `Restoring ${file.name}…`, shop.registry.restore(file));
    shop.toasts.show(`Restored your desktop, with ${countOf(bundles, 'bundle')}.`);
  } catch (error) {
    report(shop, `${file.name} was not restored`, error);
  }
}
