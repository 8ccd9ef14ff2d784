import { restoreBackupFile } from '../../installer/backup/backup-file.ts';
import { reportProblem, type Shop, withActivity } from '../shop.ts';

export async function restoreFile(shop: Shop, file: File): Promise<void> {
  try {
    shop.toasts.show(
      await withActivity(shop, `Restoring ${file.name}…`, restoreBackupFile(shop.installer, file)),
    );
    // The backup may have added catalogs.
    void shop.refresh();
  } catch (error) {
    reportProblem(shop, `${file.name} was not restored`, error);
  }
}
