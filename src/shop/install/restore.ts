import { formatCount } from '../../ui/format.ts';
import { reportProblem, type Shop, withActivity } from '../shop.ts';

export async function restoreFile(shop: Shop, file: File): Promise<void> {
  try {
    const { bundles } = await withActivity(shop, `Restoring ${file.name}…`, shop.installer.restore(file));
    shop.toasts.show(
      `Restored ${bundles > 0 ? `${formatCount(bundles, 'bundle')}, ` : ''}your layout and your data.`,
    );
    // The backup may have added catalogs.
    void shop.refresh();
  } catch (error) {
    reportProblem(shop, `${file.name} was not restored`, error);
  }
}
