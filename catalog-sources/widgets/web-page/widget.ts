import type { PortableMount } from 'deskshop';
import { openAddressSettings } from './address-settings.ts';
import { checkPage, findMixedContent, looksLocal, type Verdict } from './check.ts';
import {
  createButton,
  createElement,
  createEmpty,
  createError,
  createLink,
  createLoading,
  createStaleLine,
  updateContent,
} from './elements.ts';
import { createFrames } from './frames.ts';
import { createPoller } from './poller.ts';
import { openStore } from './storage.ts';

const SANDBOX_ADVICE =
  'A page stays blank if it forbids embedding, or needs cookies, storage or a sign-in, which it does not get here.';
const HELP_LABEL = 'Page not showing?';
const ICONS = {
  open: 'M6.5 4H4v8h8V9.5M9.5 3H13v3.5M13 3 8 8',
  reload: 'M12.5 8a4.5 4.5 0 1 1-1.5-3.4M11.5 2v3h-3',
  help: 'M5.8 5.9a2.2 2.2 0 1 1 3.2 2c-.7.4-1 .7-1 1.5M8 12v.1',
};

function createIcon(name: keyof typeof ICONS): HTMLElement {
  const icon = createElement('span', { 'aria-hidden': 'true' });
  icon.innerHTML = `<svg viewBox="0 0 16 16"><path d="${ICONS[name]}"/></svg>`;
  return icon;
}

function createIconButton(name: keyof typeof ICONS, label: string, onClick: () => void): HTMLElement {
  const button = createElement(
    'button',
    { type: 'button', 'aria-label': label, title: label },
    createIcon(name),
  );
  button.onclick = onClick;
  return button;
}

const mount: PortableMount = (container, ctx) => {
  const store = openStore(ctx);
  const settings = openAddressSettings(ctx, store, {
    question: 'The address of the page',
    toSettings: ([url]) => ({ url }),
    onChange: applySettings,
  });
  const poller = createPoller(ctx, () => (url && Number(settings.get().reload)) || undefined, load);
  const frames = createFrames(draw);
  const notice = createElement('div', { class: 'state' });
  const address = createElement('div', { class: 'address' });
  const staleLine = createElement('div');
  const help = createIconButton('help', HELP_LABEL, explain);
  help.className = 'help';
  help.append(createElement('bdi', { class: 'label' }, HELP_LABEL));
  const reload = createIconButton('reload', 'Reload', poller.restart);
  const bar = createElement('div', { class: 'bar' }, address, staleLine, help, reload);
  const root = createElement('div', { class: 'deskshop-web-page' }, notice, frames.element, bar);
  container.append(root);

  let url: string | undefined;
  /** What is shown instead of the page. `isAdvice` is set if the page may be fine. */
  let problem: { message: string; isAdvice?: boolean; canOverride?: boolean } | undefined;
  let staleReason: string | undefined;
  let hasPassedCheck = false;
  let explanation: AbortController | undefined;

  const isShownAnyway = () => store.get<{ url: string }>('showAnyway')?.url === url;

  /** A local host is checked only once the server is known to reach it, because trying would ask for approval. */
  function isCheckedAutomatically(pageUrl: string): boolean {
    const known = store.get<{ url: string; isPrivate: boolean }>('reach');
    return ctx.fetch !== undefined && !(known?.url === pageUrl ? known.isPrivate : looksLocal(pageUrl));
  }

  async function check(pageUrl: string, signal: AbortSignal): Promise<Verdict> {
    const verdict = await checkPage(ctx, pageUrl, signal);
    if (signal.aborted) return verdict;
    hasPassedCheck = verdict.kind === 'allowed';
    const isPrivate = verdict.kind === 'unknown' ? verdict.isPrivate || undefined : false;
    if (ctx.fetch && isPrivate === isCheckedAutomatically(pageUrl))
      store.set('reach', { url: pageUrl, isPrivate });
    return verdict;
  }

  function showProblem(next: typeof problem): void {
    problem = next;
    staleReason = undefined;
    if (next && !next.isAdvice) frames.clear();
    draw();
  }

  async function load(signal: AbortSignal): Promise<void> {
    if (!url) return;
    const mixedContent = findMixedContent(url, location.ancestorOrigins?.[0]);
    const isChecked = !isShownAnyway() && (mixedContent !== undefined || isCheckedAutomatically(url));
    // The first load does not wait for the check. A reload does, so that a page that is down replaces nothing.
    const isFirstLoad = !problem && !frames.element.hasChildNodes();
    if (isFirstLoad && !mixedContent) frames.load(url);
    root.classList.toggle('checking', isFirstLoad && isChecked);
    const verdict = isChecked ? (mixedContent ?? (await check(url, signal))) : undefined;
    if (signal.aborted) return;
    root.classList.remove('checking');
    if (verdict?.kind === 'down' && !isFirstLoad && frames.getLoadedAt()) {
      staleReason = verdict.message;
    } else if (verdict?.kind === 'down' || verdict?.kind === 'refused') {
      showProblem({ message: verdict.message, canOverride: true });
    } else if (!isFirstLoad || mixedContent) {
      frames.load(url);
      showProblem(problem?.isAdvice ? problem : undefined);
    }
    draw();
  }

  async function explain(): Promise<void> {
    if (!url) return;
    explanation?.abort();
    explanation = new AbortController();
    const { signal } = explanation;
    showProblem({ message: 'Checking…', isAdvice: true });
    const verdict = findMixedContent(url, location.ancestorOrigins?.[0]) ?? (await check(url, signal));
    if (signal.aborted) return;
    if (verdict.kind === 'allowed')
      showProblem({ message: `The site answers. ${SANDBOX_ADVICE}`, isAdvice: true });
    else if (verdict.kind === 'unknown')
      showProblem({
        message: `${SANDBOX_ADVICE} It could not be checked: ${verdict.message}`,
        isAdvice: true,
      });
    else {
      store.remove('showAnyway');
      showProblem({ message: verdict.message, canOverride: true });
    }
  }

  /** The sandbox blocks a redirect or a link that leads to an origin that was not granted. */
  function onViolation({ effectiveDirective, blockedURI }: SecurityPolicyViolationEvent): void {
    if (effectiveDirective !== 'frame-src' || !url) return;
    const { origin, host } = new URL(url);
    const target = URL.canParse(blockedURI) ? new URL(blockedURI).origin : 'another site';
    showProblem({
      message:
        target === origin
          ? `This widget is not allowed to reach ${host}. Allow it on the card, or save the settings again.`
          : `${host} leads to ${target}, which this widget is not allowed to reach. Allow it on the card, or enter that address in the settings.`,
    });
  }

  function showAnyway(): void {
    store.set('showAnyway', { url });
    retry();
  }

  function retry(): void {
    explanation?.abort();
    hasPassedCheck = false;
    frames.clear();
    showProblem(undefined);
    poller.restart();
  }

  function closeAdvice(): void {
    explanation?.abort();
    showProblem(undefined);
    if (!frames.element.hasChildNodes()) poller.restart();
    help.focus();
  }

  function createState(): HTMLElement | undefined {
    if (!url) {
      const choose = createButton('Choose a page', settings.open, 'pill primary');
      return createEmpty('Show a web page that allows embedding.', choose);
    }
    if (!problem) return frames.getLoadedAt() ? undefined : createLoading();
    return createError(
      problem.message,
      problem.isAdvice ? createButton('Back', closeAdvice) : createButton('Retry', retry),
      createButton('Settings', settings.open),
      problem.canOverride && createButton('Show anyway', showAnyway, 'pill override'),
    );
  }

  function draw(): void {
    updateContent(notice, createState());
    frames.element.hidden = !url || problem !== undefined;
    frames.element.classList.toggle('loaded', frames.getLoadedAt() !== undefined);
    bar.hidden = !url;
    updateContent(staleLine, staleReason && createStaleLine(frames.getLoadedAt() ?? Date.now(), staleReason));
    if (!url) return;
    // Unless a check has passed, the frame may hold the browser's error page, which nothing here can detect.
    help.classList.toggle('labelled', !problem && !staleReason && !hasPassedCheck);
    const { host } = new URL(url);
    const link = createLink(url, createElement('bdi', {}, host), createIcon('open'));
    link.title = 'Open in a new tab';
    link.setAttribute('aria-label', `Open ${host} in a new tab`);
    updateContent(address, link);
  }

  function applySettings(): void {
    const values = settings.get();
    root.style.setProperty('--zoom', String((Number(values.zoom) || 100) / 100));
    const previousUrl = url;
    url = typeof values.url === 'string' && values.url ? values.url : undefined;
    if (url && url === previousUrl) poller.restart();
    else retry();
  }

  // In a page that has other widgets in it, a violation may be theirs.
  if (window.origin === 'null') document.addEventListener('securitypolicyviolation', onViolation);
  const teardowns = [
    settings.stop,
    poller.stop,
    ctx.storage.onChange?.((key) => key === 'showAnyway' && retry()),
  ];
  applySettings();

  return () => {
    explanation?.abort();
    document.removeEventListener('securitypolicyviolation', onViolation);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/web-page'] = mount;
