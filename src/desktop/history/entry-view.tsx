import type { JSX } from 'preact';
import type { HistoryEntry } from '../../protocol/history.ts';
import type { ShareRole } from '../../protocol/shares.ts';
import { listSharedCards } from '../../store/share-markers.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import type { AccountProps } from '../account/types.ts';
import { ChangeList } from './change-list.tsx';
import { formatDayAndTime } from './labels.ts';

interface EntryViewProps extends AccountProps {
  entry: HistoryEntry;
  onRestored(): void;
  onDismissed(): void;
}

function describeRestore(role: ShareRole | undefined): string {
  if (role === 'read') return 'You can only view this shared card, so you cannot restore it.';
  const kept = 'What you have now is kept in the history, so you can go back to it.';
  return role ? `This changes the card for everyone who shares it. ${kept}` : kept;
}

/** One entry: what restoring it would change, and the buttons that decide. */
export function EntryView({ desktop, client, entry, onRestored, onDismissed }: EntryViewProps): JSX.Element {
  const detail = useResource(() => client.history.read(entry));
  const action = useAction();
  const manifest = desktop.installer.installed.value.find(
    ({ manifest }) => manifest.slug === entry.slug,
  )?.manifest;
  const role = listSharedCards(desktop.registry.prefs).get(entry.cardId ?? '')?.role;
  const device = <bdi>{entry.deviceName}</bdi>;
  const restore = (): Promise<void> => action.run(() => client.history.restore(entry).then(onRestored));
  const dismiss = (): Promise<void> => action.run(() => client.history.dismiss(entry).then(onDismissed));
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="ds-history-detail" aria-label="What restoring would change" tabIndex={0}>
        <div>
          <h3>{formatDayAndTime(entry.savedAt)}</h3>
          {entry.kind === 'state' && <p>Saved on {device}. If you restore it:</p>}
        </div>
        {entry.kind === 'conflict' && (
          <Note tone="warning">
            <b>Two devices changed this at the same time.</b> This version, from {device}, was set aside. If
            you restore it:
          </Note>
        )}
        <LoadStatus resource={detail} />
        {detail.value && (
          <ChangeList
            detail={detail.value}
            settings={manifest && 'settings' in manifest ? manifest.settings : undefined}
          />
        )}
      </section>
      <div class="ds-dialog-footer">
        {action.problem}
        <p class="ds-account-hint">{describeRestore(role)}</p>
        {entry.isNew && (
          <Button disabled={action.isBusy} onClick={dismiss}>
            Keep current
          </Button>
        )}
        <Button
          variant="primary"
          disabled={action.isBusy || role === 'read' || !detail.value?.differenceCount}
          onClick={restore}
        >
          Restore
        </Button>
      </div>
    </>
  );
}
