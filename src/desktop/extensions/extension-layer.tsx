import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { onAbort } from '../../common/abort.ts';
import { createPrivateOrigins } from '../../services/fetch/private-origins.ts';
import { createSocialConfirmations } from '../../services/social/confirmations.ts';
import { createShareRequests } from '../../services/social/share-requests.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Icon } from '../../ui/icon.tsx';
import { lazy } from '../../ui/lazy.tsx';
import type { AccountProps } from '../account/types.ts';
import { showNotifications } from './notifications.ts';
import { followTheme } from './theme.ts';
import './extension-layer.css';

const AssistantPanel = lazy(async () => (await import('../assistant/panel.tsx')).AssistantPanel);
const ConfirmationDialog = lazy(
  async () => (await import('../social/confirmation-dialog.tsx')).ConfirmationDialog,
);
const ShareLayer = lazy(async () => (await import('../shares/share-layer.tsx')).ShareLayer);

/** Most accounts have no widget or app of their own, and never load the code that installs one. */
function loadBundlesWhenNeeded(props: AccountProps, signal: AbortSignal): void {
  const { extensions, onEvent } = getExtensionStore(props.client);
  let isRequested = false;
  function load(): void {
    if (isRequested) return;
    isRequested = true;
    import('./bundles.ts').then(({ followBundles }) => followBundles(props, signal)).catch(reportError);
  }
  onAbort(
    signal,
    onEvent(({ type }) => type === 'desktop-changes' && load()),
  );
  onAbort(
    signal,
    extensions.subscribe((list) => list?.some(({ type }) => type === 'widget' || type === 'app') && load()),
  );
}

function showRequestedShares(props: AccountProps, signal: AbortSignal): void {
  const requests = props.desktop.registry.getService(createShareRequests);
  requests.show = async (request) => (await import('../shares/show-share.ts')).showShare(props, request);
  onAbort(signal, () => {
    requests.show = undefined;
  });
}

/** Is in the bar while someone is signed in. It puts their extensions to work, and opens the assistant. */
export function ExtensionLayer({ desktop, client }: AccountProps): JSX.Element | null {
  const store = getExtensionStore(client);
  const userId = client.status.value.state === 'expired' ? undefined : client.user.value?.id;
  const [hasShares, setHasShares] = useState(false);
  // The theme outlasts an expired session, and goes with its account.
  useEffect(() => {
    const controller = new AbortController();
    followTheme(desktop.registry, client, controller.signal);
    return () => controller.abort();
  }, [client.user.value?.id]);
  useEffect(() => {
    if (!userId) return;
    const controller = new AbortController();
    const { signal } = controller;
    store.follow(signal);
    onAbort(
      signal,
      store.onEvent(({ type }) => {
        if (type === 'shares') setHasShares(true);
        if (type === 'origin-allowed') desktop.registry.getService(createPrivateOrigins).retry();
      }),
    );
    showRequestedShares({ desktop, client }, signal);
    showNotifications(desktop.registry, client, signal);
    loadBundlesWhenNeeded({ desktop, client }, signal);
    return () => controller.abort();
  }, [userId]);
  if (!userId) return null;
  const isOpen = store.assistantRequest.value !== undefined;
  const [confirmation] = desktop.registry.getService(createSocialConfirmations).waiting.value;
  return (
    <>
      {confirmation && <ConfirmationDialog key={confirmation} confirmation={confirmation} />}
      {hasShares && <ShareLayer key={userId} desktop={desktop} client={client} />}
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon ds-assistant-button"
        aria-label="Assistant"
        aria-expanded={isOpen}
        title="Assistant"
        onClick={() => {
          store.assistantRequest.value = isOpen ? undefined : {};
        }}
      >
        <Icon name="sparkle" />
      </button>
      {isOpen && <AssistantPanel desktop={desktop} client={client} />}
    </>
  );
}
