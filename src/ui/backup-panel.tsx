import type { JSX } from 'preact';
import { Button } from './controls.tsx';
import { FileButton } from './file-button.tsx';
import { formatAge } from './format.ts';
import './backup-panel.css';

interface BackupPanelProps {
  lastBackupTime: number | undefined;
  isBusy: boolean;
  onDownload(): unknown;
  onRestore(file: File): unknown;
}

/** The controls for backups, which both Settings and the Shop show. */
export function BackupPanel({
  lastBackupTime,
  isBusy,
  onDownload,
  onRestore,
}: BackupPanelProps): JSX.Element {
  return (
    <div class="ds-backup-panel">
      <p>
        A backup is one file with your widgets and apps, all that they have saved, your layout, your catalogs
        and your settings. Restore it here or in another browser. Secret settings, such as passwords, are left
        out.
      </p>
      <strong>
        {lastBackupTime === undefined
          ? 'You have made no backup in this browser yet.'
          : `Last backup: ${formatAge(lastBackupTime)}, on ${new Date(lastBackupTime).toLocaleDateString('en', { dateStyle: 'long' })}.`}
      </strong>
      <div>
        <Button variant="primary" icon="download" disabled={isBusy} onClick={onDownload}>
          Download backup
        </Button>
        <FileButton onFiles={([file]) => onRestore(file)}>Restore backup</FileButton>
      </div>
    </div>
  );
}
