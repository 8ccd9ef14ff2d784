import type { JSX } from 'preact';
import { downloadBackup, getLastBackupTime, restoreBackupFile } from '../../installer/backup/backup-file.ts';
import { BackupPanel } from '../../ui/backup-panel.tsx';
import type { DesktopContext } from '../context.ts';
import { useTask } from './use-task.tsx';

export function Backup({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { installer, registry, toasts } = desktop;
  const task = useTask();
  const restore = (file: File): Promise<void> =>
    task.run(`Restoring ${file.name}…`, `${file.name} was not restored`, async () => {
      toasts.show(await restoreBackupFile(installer, file));
      desktop.settingsSection.value = undefined;
    });
  return (
    <>
      <BackupPanel
        lastBackupTime={getLastBackupTime(registry.prefs)}
        isBusy={task.isBusy}
        onDownload={() =>
          task.run('Making the backup…', 'No backup was made', () =>
            downloadBackup(installer, registry.prefs),
          )
        }
        onRestore={restore}
      />
      {task.status}
    </>
  );
}
