import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryEntry } from '../../protocol/history.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { MessageDialog } from '../account/form.tsx';
import type { AccountDialogProps } from '../account/types.ts';
import type { DesktopContext, HistoryTarget } from '../context.ts';
import { EntryList } from './entry-list.tsx';
import { EntryView } from './entry-view.tsx';
import { getTargetLabel, toTarget } from './labels.ts';
import './history-dialog.css';

interface HistoryDialogProps {
  desktop: DesktopContext;
  target: HistoryTarget;
  onClose(): void;
}

/** The earlier states and the conflicts of one card or app. */
export function HistoryDialog(props: HistoryDialogProps): JSX.Element {
  const { desktop, target, onClose } = props;
  const client = desktop.server?.client.value;
  const title = `History of ${getTargetLabel(desktop, target)}`;
  const isExpired = client?.status.value.state === 'expired';
  if (client?.user.value && !isExpired) {
    return (
      <Dialog title={title} size="medium" bare class="ds-history" onClose={onClose}>
        <div class="ds-dialog-header">
          <h2>{title}</h2>
          <IconButton icon="close" label="Close" small onClick={onClose} />
        </div>
        <History {...props} client={client} />
      </Dialog>
    );
  }
  const signIn = (): void => {
    onClose();
    desktop.settingsSection.value = 'account';
  };
  const button = (
    <Button variant="primary" onClick={signIn}>
      Sign in
    </Button>
  );
  return (
    <MessageDialog title={title} actions={button} onClose={onClose}>
      <p>
        {isExpired
          ? 'Your session has expired. Sign in again to see the history.'
          : 'Once you sign in, the server keeps earlier versions of what each widget and app saves, for 30 days. You can then look at any of them here, and put it back.'}
      </p>
    </MessageDialog>
  );
}

function History({ desktop, client, target, onClose }: AccountDialogProps & HistoryDialogProps): JSX.Element {
  const list = useResource(
    () => client.history.list(target.slug, target.cardId),
    [client.status.value.state === 'offline'],
  );
  const [selectedId, setSelectedId] = useState(target.entryId);
  const entries = list.value ?? [];
  const selected =
    entries.find(({ id }) => id === selectedId) ?? entries.find(({ isNew }) => isNew) ?? entries[0];

  /** Goes on to the next new conflict, of any card, so that one toast leads through all of them. */
  function finish(entry: HistoryEntry, message: string): void {
    desktop.toasts.show(message);
    const others = entry.isNew ? client.conflicts.peek().filter(({ id }) => id !== entry.id) : [];
    const next = others.find(({ id }) => entries.some((listed) => listed.id === id)) ?? others[0];
    if (next) desktop.serverDialog.value = { kind: 'history', ...toTarget(next) };
    else onClose();
  }

  if (!selected) {
    return (
      <div class="ds-history-empty">
        <LoadStatus resource={list} />
        {list.value && !list.error && (
          <>
            <Icon name="clock" size={40} />
            <h3>No earlier versions yet</h3>
            <p>As its data changes, earlier versions appear here. They are kept for 30 days.</p>
          </>
        )}
      </div>
    );
  }
  const label = getTargetLabel(desktop, target);
  return (
    <>
      <EntryList
        entries={entries}
        selected={selected}
        marksShared={target.cardId !== undefined}
        onSelect={({ id }) => setSelectedId(id)}
      />
      <EntryView
        key={selected.id}
        desktop={desktop}
        client={client}
        entry={selected}
        onRestored={() => finish(selected, `${label} is restored. What it had before is in its history.`)}
        onDismissed={() => finish(selected, `${label} stays as it is. The other version is in its history.`)}
      />
    </>
  );
}
