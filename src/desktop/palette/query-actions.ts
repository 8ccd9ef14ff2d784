import type { SearchResult } from '../../sdk/context.ts';
import createSearchService, { type SearchAnswer } from '../../services/search/service.ts';
import { tryCopyText } from '../../ui/copy-text.ts';
import { openLink } from '../../ui/open-link.ts';
import type { DesktopContext } from '../context.ts';
import { getAskAction } from '../extensions/palette-actions.ts';
import type { Action } from './action.ts';
import { calculate } from './calculate.ts';
import { getSearchEngine, getSearchUrl, parseAddress } from './web.ts';

/** Returns what the query is by itself: a sum, an address or a command. */
export function getDirectActions(desktop: DesktopContext, query: string): Action[] {
  const ask = getAskAction(desktop, query);
  if (ask?.isCommand) return [ask.action];
  const address = parseAddress(query);
  if (address) {
    const title = `Open ${address.href.replace(/^https:\/\/|\/$/g, '')}`;
    return [{ title, group: 'Web', icon: 'external', runNow: () => openLink(address.href) }];
  }
  const value = calculate(query);
  if (!value) return [];
  const runNow = (): void => void copy(desktop, value.plain);
  return [{ title: `= ${value.shown}`, group: 'Copy', icon: 'copy', runNow }];
}

/** Returns what is offered for any query: the web, the assistant, and the widgets that were not asked. */
export function getFallbackActions(desktop: DesktopContext, query: string): Action[] {
  const { registry, settingsSection } = desktop;
  const ask = getAskAction(desktop, query);
  const engine = getSearchEngine(registry.prefs);
  const web: Action = {
    title: `Search ${engine.name} for “${query}”`,
    group: 'Web',
    icon: 'globe',
    runNow: () => openLink(getSearchUrl(engine, query)),
  };
  const always = ask && !ask.isCommand ? [web, ask.action] : [web];
  const blocked = registry
    .getService(createSearchService)
    .providers.value.filter(({ access }) => access === 'blocked')
    .filter(({ manifest }) => manifest.type === 'app' || registry.inUse(manifest))
    .map(({ manifest }) => manifest.label);
  if (blocked.length === 0) return always;
  const title = `Also search ${new Intl.ListFormat('en').format(blocked)}…`;
  const run = (): void => {
    settingsSection.value = 'search';
  };
  return [...always, { title, group: 'Needs your permission', icon: 'shield', run }];
}

export function getAnswerActions(desktop: DesktopContext, answer: SearchAnswer): Action[] {
  const { manifest, results } = answer;
  return results.map((result) => {
    const { title, detail, url, copy: value } = result;
    // The desktop names the link's host itself, so that a result cannot hide where it leads.
    const host = url && new URL(url).host.replace(/^www\./, '');
    const details = [host, !url && value && 'Copy', detail].filter(Boolean).join(' · ');
    const common = { title, detail: details, group: manifest.label, icon: manifest };
    if (url) return { ...common, runNow: () => openLink(url) };
    if (value) return { ...common, runNow: () => void copy(desktop, value) };
    return { ...common, run: () => showResult(desktop, answer, result) };
  });
}

function showResult(desktop: DesktopContext, { manifest, source }: SearchAnswer, { id }: SearchResult): void {
  if (manifest.type === 'app') desktop.registry.use(manifest.slug);
  else desktop.revealCard(source.cardId);
  if (id !== undefined) void desktop.registry.getService(createSearchService).reportChoice(source, id);
}

async function copy({ toasts }: DesktopContext, text: string): Promise<void> {
  if (await tryCopyText(text)) {
    toasts.show(`Copied ${text.length > 80 ? `${text.slice(0, 80)}…` : text}`);
  } else {
    toasts.show(`The browser did not allow copying. The value is ${text}`, { tone: 'error' });
  }
}
