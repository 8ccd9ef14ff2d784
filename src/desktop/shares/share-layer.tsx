import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { Share, ShareList } from '../../protocol/shares.ts';
import { listSharedCards } from '../../store/share-markers.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Icon } from '../../ui/icon.tsx';
import type { AccountProps } from '../account/types.ts';
import { PEOPLE_PATH } from './labels.ts';
import { useShares } from './use-shares.ts';
import './share-layer.css';

const NOTICE_MS = 15_000;
/** A reader who keeps typing is reminded no more often than this. */
const REMINDER_INTERVAL_MS = 60_000;

/** Keeps the list of shares up to date, and tells the user what changes. It is a button while an invitation waits. */
export function ShareLayer({ desktop, client }: AccountProps): JSX.Element | null {
  const { value, reload } = useShares(client);
  const { toasts } = desktop;
  const invitations = value?.shares.filter(({ cardId }) => cardId === null) ?? [];
  const announcedIds = useRef(new Set<string>());
  const shown = useRef<{ shareId: string; toastId: number } | undefined>(undefined);
  const open = ({ id }: Share): void => {
    desktop.serverDialog.value = { kind: 'shareInvitation', shareId: id };
  };

  useEffect(() => {
    let remindedAt = -Infinity;
    return getExtensionStore(client).onEvent(({ type }) => {
      if (type === 'shares' || type === 'connected') void reload();
      if (type !== 'share-edit-discarded' || document.hidden) return;
      if (performance.now() - remindedAt < REMINDER_INTERVAL_MS) return;
      remindedAt = performance.now();
      toasts.show('You can only view this shared card, so your change is not kept.', { duration: NOTICE_MS });
    });
  }, [reload]);

  /** The server keeps a notice until it has been seen, so a failure here only repeats it. */
  function showNotice({ id, text }: ShareList['notices'][number]): void {
    const onSeen = (): void =>
      void client.request('POST', '/shares/seen-notices', { ids: [id] }).catch(() => {});
    toasts.show(text, { duration: NOTICE_MS, onSeen });
  }

  function showInvitation(share: Share): void {
    if (shown.current) toasts.dismiss(shown.current.toastId);
    toasts.show(`${share.owner.displayName} wants to share ${share.label} with you.`, {
      action: { label: 'View', run: () => open(share) },
    });
    shown.current = { shareId: share.id, toastId: toasts.list.peek().at(-1)?.id ?? 0 };
  }

  // The toast has done its job once an invitation is opened, or its own has been answered or withdrawn.
  const isAnswering = desktop.serverDialog.value?.kind === 'shareInvitation';
  useEffect(() => {
    const { shareId, toastId = 0 } = shown.current ?? {};
    if (isAnswering || !invitations.some(({ id }) => id === shareId)) toasts.dismiss(toastId);
  }, [isAnswering, value]);

  useEffect(() => {
    function announce(): void {
      if (document.hidden || !value) return;
      const announced = announcedIds.current;
      for (const notice of value.notices) if (!announced.has(notice.id)) showNotice(notice);
      const newest = invitations.findLast(({ id }) => !announced.has(id));
      if (newest) showInvitation(newest);
      announcedIds.current = new Set([...value.notices, ...invitations].map(({ id }) => id));
    }
    announce();
    document.addEventListener('visibilitychange', announce);
    return () => document.removeEventListener('visibilitychange', announce);
  }, [value]);

  // What others have written outlasts the share, so the access must not come back by itself when that ends.
  const sharedSlugs = [...listSharedCards(desktop.registry.prefs).values()].map(({ slug }) => slug);
  const inPage = desktop.installer.installed.value.find(
    ({ manifest, grants }) => grants.includes('page') && sharedSlugs.includes(manifest.slug),
  )?.manifest;
  useEffect(() => {
    if (!inPage) return;
    const message = `${inPage.label} has a shared card, so its full page access is turned off.`;
    desktop.installer.setPermission(inPage.slug, 'page', false).then(
      () => toasts.show(message, { duration: NOTICE_MS }),
      (error: unknown) => toasts.show(errorMessage(error)),
    );
  }, [inPage?.slug]);

  const [first] = invitations;
  if (!first) return null;
  const label = `Invitations to shared cards: ${invitations.length}`;
  return (
    <button
      type="button"
      class="ds-button ds-button-quiet ds-button-icon ds-share-invitations"
      aria-label={label}
      title={label}
      onClick={() => open(first)}
    >
      <Icon path={PEOPLE_PATH} />
      <b>{invitations.length}</b>
    </button>
  );
}
