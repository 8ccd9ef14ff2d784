import type { JSX } from 'preact';
import { downloadBackup, getLastBackupTime } from '../../installer/backup/backup-file.ts';
import { BackupPanel } from '../../ui/backup-panel.tsx';
import { Button } from '../../ui/controls.tsx';
import { FileButton } from '../../ui/file-button.tsx';
import { saveFile } from '../../ui/save-file.ts';
import { Heading } from '../components.tsx';
import { restoreFile } from '../install/restore.ts';
import { runAction, type Shop, withActivity } from '../shop.ts';
import { exportWorkspace, importWorkspace } from '../workspace/transfer.ts';
import './manage.css';

export function Backup({ shop }: { shop: Shop }): JSX.Element {
  const { prefs } = shop.registry;
  const backUp = (): Promise<void> =>
    runAction(shop, 'No backup was made', () =>
      withActivity(shop, 'Making the backup…', downloadBackup(shop.installer, prefs)),
    );
  const withProblemsCleared =
    (work: (shop: Shop, file: File) => Promise<void>) =>
    ([file]: [File, ...File[]]) => {
      shop.problems.value = [];
      return work(shop, file);
    };

  return (
    <>
      <Heading title="Backup" description="Keep a copy of your desktop somewhere other than this browser." />
      <section class="ds-shop-panel" aria-label="Everything, in one file">
        <h3>Everything, in one file</h3>
        <BackupPanel
          lastBackupTime={getLastBackupTime(prefs)}
          isBusy={!!shop.activity.value}
          onDownload={backUp}
          onRestore={(file) => withProblemsCleared(restoreFile)([file])}
        />
      </section>
      <section class="ds-shop-panel" aria-label="A workspace, to share">
        <h3>A workspace, to share</h3>
        <p>
          A small .odd file that names your wallpaper, icons, cursor, widgets and pinned apps, and holds none
          of your data. Importing one installs what is missing from your catalogs, once you agree.
        </p>
        <div class="ds-shop-buttons">
          <Button icon="download" onClick={() => saveFile(exportWorkspace(shop), 'workspace', 'odd')}>
            Export workspace
          </Button>
          <FileButton onFiles={withProblemsCleared(importWorkspace)}>Import workspace</FileButton>
        </div>
      </section>
    </>
  );
}
