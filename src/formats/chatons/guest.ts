import { isPagePath } from '../../bundle/paths.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule } from '../../sandbox/guest/modules.ts';
import { showPage } from '../../sandbox/guest/page.ts';
import { replaceParent } from '../../sandbox/guest/parent.ts';
import type { FullscreenContract } from '../../services/fullscreen/contract.ts';
import { showPlaceholder } from '../placeholder.ts';
import { type Deeplink, type Extra, SHEET_VIEW } from './extra.ts';
import { createChaton, createChatonExtension } from './guest-api.ts';
import { passCallsToPage } from './guest-calls.ts';
import { openView, receiveLinks } from './guest-links.ts';
import { closeSheet, getLastSheet, openSheet, showSheet } from './guest-sheet.ts';
import { createButton, provideUi } from './guest-ui.ts';

const LISTENER_TIMEOUT_MS = 2000;

/** Frameworks add their `message` listener in an effect, some time after the load. Messages wait for it. */
function waitForListener(): { added: Promise<void>; stopWaiting(): void } {
  let stopWaiting = (): void => {};
  const added = new Promise<void>((resolve) => {
    stopWaiting = resolve;
  });
  const add = addEventListener;
  window.addEventListener = (...args: Parameters<typeof add>): void => {
    if (args[0] === 'message') stopWaiting();
    add(...args);
  };
  return { added, stopWaiting };
}

function showBarButton(guest: Guest, text: string, link: Deeplink): void {
  const button = createButton({ text, variant: 'ghost', className: 'ds-bar-button' });
  button.onclick = () => openView(guest, link);
  guest.container.style.padding = '0';
  guest.container.append(button);
}

function describeWindowless({ manifest }: Guest): string {
  if (manifest.views.some(({ kind }) => kind === 'bar')) {
    return 'It has no window. It is in the top bar, whenever it has something to show.';
  }
  if (manifest.commands.length > 0) return 'It has no window. Its tools are in the command palette.';
  return 'It has no window. It answers calls from other extensions.';
}

function showWindowless(guest: Guest): void {
  const { nodeWarning = '' } = guest.manifest.extra as Extra;
  function draw(): void {
    const sheet = getLastSheet(guest);
    const action = sheet && { label: 'Open setup', run: () => openSheet(guest, sheet).catch(guest.report) };
    showPlaceholder(guest, `${describeWindowless(guest)} ${nodeWarning}`, action ?? undefined);
  }
  guest.ctx.storage.onChange(draw);
  draw();
}

export default async function runChatons(guest: Guest): Promise<void> {
  const { manifest, view } = guest;
  const { extensionId, windowViewId, barItems } = manifest.extra as Extra;
  const { hostDocument, head } = provideUi(guest);

  function onMessage(message: unknown): void {
    const { type, callId, result, payload } = Object(message);
    if (type === 'chaton.extension.apiCallResponse') onResponse(callId, result);
    if (type === 'chaton.extension.widgetVisibility' && view?.kind === 'bar') {
      guest
        .channel<FullscreenContract>('fullscreen')
        .notify('showInBar', { shown: Object(payload).isVisible !== false });
    }
    if (String(type).startsWith('chaton:requirement-sheet:'))
      closeSheet(guest, type.endsWith(':confirm')).catch(guest.report);
  }
  const postNow = replaceParent(onMessage, { document: hostDocument });
  const listener = waitForListener();
  const post = (message: unknown): void => void listener.added.then(() => postNow(message));
  const onResponse = passCallsToPage(guest, post);
  const chaton = createChaton(guest, post);
  for (const each of [window, window.parent]) Object.assign(each, { chaton });
  Object.assign(window, { chatonExtension: createChatonExtension() });

  const item = view && barItems[view.name];
  if (item?.link) return showBarButton(guest, item.label, item.link);
  if (view?.name === SHEET_VIEW) return showSheet(guest, head);
  if (!view && !windowViewId) return showWindowless(guest);
  // A background view with no entry is there only to open the quick actions.
  const entry = view ? view.entry : manifest.entry;
  if (!entry) return;

  await (isPagePath(entry) ? showPage(guest, entry, { head }) : importModule(guest, entry));
  setTimeout(listener.stopWaiting, LISTENER_TIMEOUT_MS);
  receiveLinks(guest, post);
  if (!item) return;
  const context = { extensionId, itemId: item.id, label: item.label, widget: { width: view.width } };
  post({
    type: 'chaton.extension.topbarContext',
    payload: { ...context, conversation: null, project: null, thread: null },
  });
}
