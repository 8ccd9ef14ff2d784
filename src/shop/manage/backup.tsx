import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { FileButton } from '../../ui/file-button.tsx';
import { saveFile } from '../../ui/save-file.ts';
import { Heading } from '../components.tsx';
import { restoreFile } from '../install/restore.ts';
import { runAction, type Shop, withActivity } from '../shop.ts';
import { exportWorkspace, importWorkspace } from '../workspace/transfer.ts';
import './manage.css';

export function Backup({ shop }: { shop: Shop }): JSX.Element {
  const { installer } = shop;
  const backUp = (): Promise<void> =>
    runAction(shop, 'No backup was made', async () => {
      saveFile(await withActivity(shop, 'Making the backup…', installer.backUp()), 'deskshop-backup', 'zip');
    });
  const withProblemsCleared =
    (work: (shop: Shop, file: File) => Promise<void>) =>
    ([file]: [File, ...File[]]) => {
      shop.problems.value = [];
      return work(shop, file);
    };

  return (
    <>
      <Heading
        title="Backup"
        description="Your desktop is stored in this browser. Keep a copy somewhere else."
      />
      <section class="ds-shop-panel" aria-label="Everything, in one file">
        <h3>Everything, in one file</h3>
        <p>
          A backup holds your bundles, your catalogs, your layout and all that your widgets and apps have
          saved. Restore it here or in another browser. Permissions and secret settings are not included.
        </p>
        <div class="ds-shop-buttons">
          <Button variant="primary" icon="download" disabled={!!shop.activity.value} onClick={backUp}>
            Download backup
          </Button>
          <FileButton onFiles={withProblemsCleared(restoreFile)}>Restore backup</FileButton>
        </div>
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
