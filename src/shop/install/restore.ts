import { reportProblem, type Shop, withActivity } from '../shop.ts';
import { formatCount } from '../words.ts';

export async function restore(shop: Shop, file: File): Promise<void> {
  try {
    const { bundles } = await withActivity(shop, `Restoring ${file.name}…`, shop.installer.restore(file));
    shop.toasts.show(
      `Restored ${bundles > 0 ? `${formatCount(bundles, 'bundle')}, ` : ''}your layout and your data.`,
    );
    // The backup may have brought catalogs.
    void shop.refresh();
  } catch (error) {
    reportProblem(shop, `${file.name} was not restored`, error);
  }
}
