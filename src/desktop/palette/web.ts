import type { Prefs } from '../../store/types.ts';

interface SearchEngine {
  name: string;
  /** `%s` stands for the query. */
  template: string;
}

export const SEARCH_ENGINES: [SearchEngine, ...SearchEngine[]] = [
  { name: 'DuckDuckGo', template: 'https://duckduckgo.com/?q=%s' },
  { name: 'Google', template: 'https://www.google.com/search?q=%s' },
  { name: 'Bing', template: 'https://www.bing.com/search?q=%s' },
  { name: 'Brave Search', template: 'https://search.brave.com/search?q=%s' },
  { name: 'Ecosia', template: 'https://www.ecosia.org/search?q=%s' },
  { name: 'Kagi', template: 'https://kagi.com/search?q=%s' },
  { name: 'Startpage', template: 'https://www.startpage.com/do/search?q=%s' },
];

/** Endings that are far more often a file's than a domain's. */
const FILE_ENDING = /\.(css|csv|docx?|exe|gif|html?|jpe?g|json|[jt]sx?|md|pdf|php|png|py|sh|txt|xlsx?|zip)$/i;
const DOMAIN = /^([\p{L}\p{N}-]+\.)+\p{L}{2,}(:\d+)?([/?#]|$)/u;
const LOCAL_HOST = /^(localhost|\d{1,3}(\.\d{1,3}){3})(:\d+)?([/?#]|$)/i;

/** Returns what is wrong with a search engine's URL, if anything is. */
export function findTemplateProblem(template: string): string | undefined {
  const url = template.replaceAll('%s', 'query');
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return 'Enter an address that starts with https://.';
  return template.includes('%s') ? undefined : 'Put %s in the address, where the search words go.';
}

/** Reactive. */
export function getSearchEngine(prefs: Prefs): SearchEngine {
  const template = prefs.get('searchEngine');
  if (typeof template !== 'string' || findTemplateProblem(template)) return SEARCH_ENGINES[0];
  const known = SEARCH_ENGINES.find((engine) => engine.template === template);
  return known ?? { name: new URL(template.replaceAll('%s', 'query')).host, template };
}

export function getSearchUrl({ template }: SearchEngine, query: string): string {
  // `encodeURIComponent` throws on half of a surrogate pair.
  return template.replaceAll('%s', encodeURIComponent(query.replace(/\p{Cs}/gu, '\ufffd')));
}

/** Returns the URL that the text names, if it looks like a web address and not like words. */
export function parseAddress(text: string): URL | undefined {
  const scheme = /^https?:\/\//i.test(text) ? '' : guessScheme(text);
  if (scheme === undefined || /\s/.test(text) || !URL.canParse(scheme + text)) return undefined;
  return new URL(scheme + text);
}

function guessScheme(text: string): string | undefined {
  if (LOCAL_HOST.test(text)) return 'http://';
  return DOMAIN.test(text) && (text.includes('/') || !FILE_ENDING.test(text)) ? 'https://' : undefined;
}
