import type { PortableMount } from 'deskshop';
import { createArticleList, getHeadline } from './article-list.ts';
import { countUnread, createFeedList } from './feed-list.ts';
import { getTime } from './items.ts';
import { findMatches } from './matching.ts';
import { createProblemList, summarizeProblems } from './problems.ts';
import { type Article, type FeedState, Reader } from './reader.ts';
import { openStore } from './storage.ts';
import { listRowsWithout } from './subscriptions.ts';
import { exportFile, importFile } from './transfer.ts';
import { MARKUP, setText } from './view.ts';

const PAGE_SIZE = 30;
/** Hundreds of feeds arrive one by one, so the redraws are this far apart. */
const REDRAW_DELAY_MS = 150;

const listArticles = (feeds: FeedState[]) =>
  feeds.flatMap(({ articles }) => articles).sort((a, b) => getTime(b.item) - getTime(a.item));

const mount: PortableMount = (container, ctx) => {
  const isFullscreen = ctx.view === 'fullscreen';
  const root = container.appendChild(document.createElement('div'));
  root.className = `deskshop-feeds ${isFullscreen ? 'fullscreen' : 'card'}`;
  root.innerHTML = MARKUP;
  const find = <T = HTMLButtonElement>(selector: string) => root.querySelector(selector) as T;
  const findAll = (selector: string) => root.querySelectorAll<HTMLButtonElement>(selector);
  const store = openStore(ctx);
  const reader = new Reader(ctx, store, drawSoon);
  const showArticles = createArticleList(find('.articles'), markOne);
  const showFeeds = createFeedList(find('.feeds'), find('select'), selectFeed);
  const showProblems = createProblemList(find('.problems ul'));
  /** With "Unread only", an item that was just read stays in place, so that the list does not jump. */
  const justRead = new Set<string>();
  let selectedId = '';
  let limit = PAGE_SIZE;
  let showsProblems = false;
  let undoable: Article[] = [];
  let sentCount: number | undefined;
  let redraw: number | undefined;

  const isVisible = () => ctx.visible?.get() !== false;
  const isUnreadOnly = () => store.get<{ unreadOnly: boolean }>('filter')?.unreadOnly === true;
  const listSelected = (feeds = reader.listFeeds()) =>
    feeds.filter(({ id }) => !selectedId || id === selectedId);

  function drawHead(feeds: FeedState[]): void {
    const unread = countUnread(feeds);
    setText(find('.count b'), unread.toLocaleString());
    find('.count').hidden = unread === 0;
    find('.count').title = `${unread.toLocaleString()} unread`;
    setText(find('h2'), (selectedId && feeds[0]?.name) || String(ctx.settings?.get().title || 'Feeds'));
    find('.unread-only').setAttribute('aria-pressed', String(isUnreadOnly()));
    find('.mark-all').disabled = unread === 0;
    find('.mark-all').hidden = undoable.length > 0;
    find('.undo').hidden = undoable.length === 0;
    find('.remove').hidden = !selectedId;
    find('.refresh').hidden = !isFullscreen;
    find('.expand').hidden = isFullscreen || !ctx.fullscreen;
    for (const button of findAll('.refresh, .retry'))
      button.setAttribute('aria-busy', String(reader.isLoading));
  }

  function drawBody(feeds: FeedState[]): void {
    const all = listArticles(feeds);
    const articles = isUnreadOnly() ? all.filter(({ key, isRead }) => !isRead || justRead.has(key)) : all;
    const failed = feeds.filter(({ problem }) => problem);
    const isWaiting = all.length === 0 && feeds.some(({ cached, problem }) => !cached && !problem);
    const isError = all.length === 0 && failed.length > 0 && !isWaiting;
    showsProblems &&= failed.length > 0;
    // The reader has room for both, and a feed that is chosen there shows its problem at once.
    const hasProblems = isError || showsProblems || (!!selectedId && failed.length > 0);
    const hasList = !isError && (isFullscreen || !hasProblems);

    showArticles(articles.slice(0, limit));
    find('.scroller').hidden = !hasList || articles.length === 0;
    find('.more').hidden = articles.length <= limit;
    const note = isWaiting ? 'Loading…' : all.length > 0 ? 'Nothing unread' : 'No items yet';
    find('.note').hidden = !hasList || articles.length > 0;
    setText(find('.note'), find('.note').hidden ? '' : note);
    showProblems(hasProblems ? failed : []);
    find('.problems').hidden = !hasProblems;
    find('.stale').hidden = failed.length === 0 || isError || !!selectedId;
    find('.stale').setAttribute('aria-expanded', String(showsProblems));
    find('.stale').title = showsProblems ? 'Hide the reason' : 'Show the reason';
    setText(find('.stale'), failed.length > 0 ? summarizeProblems(failed, feeds.length) : '');
  }

  function draw(): void {
    clearTimeout(redraw);
    redraw = undefined;
    const feeds = reader.listFeeds();
    if (!feeds.some(({ id }) => id === selectedId)) selectedId = '';
    find('.empty').hidden = feeds.length > 0;
    find('.face').hidden = feeds.length === 0;
    if (isFullscreen) showFeeds(feeds, selectedId);
    drawHead(listSelected(feeds));
    drawBody(listSelected(feeds));
    // The card alone sends, so that a receiver does not get each count twice.
    if (isFullscreen || sentCount === countUnread(feeds)) return;
    sentCount = countUnread(feeds);
    ctx.ports?.emit('unread', sentCount);
  }

  function drawSoon(): void {
    if (isVisible()) redraw ??= window.setTimeout(draw, REDRAW_DELAY_MS);
  }

  /** Draws what is stored, and fetches what is out of date. A hidden view does so when it is shown. */
  function resume(): void {
    if (isVisible()) void reader.refreshDue();
    draw();
  }

  function retry(): void {
    if (isVisible()) void reader.retry();
  }

  function mark(articles: Article[], isRead: boolean): void {
    if (!reader.mark(articles, isRead))
      ctx.toast?.('The read marks could not be saved. Storage may be full.');
    draw();
  }

  function markOne(article: Article, isRead: boolean): void {
    justRead.add(article.key);
    undoable = [];
    mark([article], isRead);
  }

  function resetList(): void {
    justRead.clear();
    undoable = [];
    limit = PAGE_SIZE;
    draw();
    find('.scroller').scrollTop = 0;
  }

  function selectFeed(id: string): void {
    selectedId = id;
    showsProblems = false;
    resetList();
  }

  function refresh(): void {
    justRead.clear();
    undoable = [];
    void reader.refresh();
  }

  find('.unread-only').onclick = () => {
    store.set('filter', { unreadOnly: !isUnreadOnly() });
    resetList();
  };
  find('.mark-all').onclick = () => {
    justRead.clear();
    undoable = listArticles(listSelected()).filter(({ isRead }) => !isRead);
    mark(undoable, true);
    find('.undo').focus();
  };
  find('.undo').onclick = () => {
    mark(undoable.splice(0), false);
    find('.mark-all').focus();
  };
  find('.more').onclick = () => {
    const firstNew = limit;
    limit += PAGE_SIZE;
    draw();
    findAll('.articles input')[firstNew]?.focus();
  };
  find('.stale').onclick = () => {
    showsProblems = !showsProblems;
    draw();
  };
  find('.remove').onclick = async () => {
    const [feed] = listSelected();
    if (!feed || !confirm(`Remove ${feed.name} from your feeds?`)) return;
    const feeds = listRowsWithout(ctx.settings?.get().feeds, feed.address);
    await ctx.settings?.set({ feeds }).catch((error: Error) => ctx.toast?.(error.message));
    find('.refresh').focus();
  };
  find('.refresh').onclick = refresh;
  find('.retry').onclick = retry;
  find('.expand').onclick = () => ctx.fullscreen?.open();
  find('.export').onclick = () => exportFile(root, reader.listFeeds());
  const picker = find<HTMLInputElement>('[type=file]');
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file) ctx.toast?.(await importFile(ctx, file, reader.listFeeds()));
    picker.value = '';
  };
  for (const button of findAll('.import')) button.onclick = () => picker.click();
  for (const button of findAll('.settings')) button.onclick = () => ctx.settings?.open();
  if (!ctx.settings) {
    setText(find('.empty p'), 'This desktop has no settings form in which to add feeds.');
    for (const button of findAll('.empty button')) button.disabled = true;
  }
  window.addEventListener('online', retry);

  const teardowns = [
    ctx.onRefresh?.(refresh),
    ctx.visible?.onChange(resume),
    ctx.settings?.onChange(() => {
      reader.readSettings();
      resume();
    }),
    ctx.storage.onChange?.((key) => {
      reader.reload(key);
      drawSoon();
    }),
    ctx.ports?.onWire(() => ctx.ports?.emit('unread', countUnread(reader.listFeeds()))),
    ctx.search?.onQuery((query) =>
      findMatches(query, listArticles(reader.listFeeds()), ({ item, feedName }) => [
        getHeadline(item),
        feedName,
      ]).map(({ item, feedName }) => ({ title: getHeadline(item), detail: feedName, url: item.link })),
    ),
  ];
  resume();

  return () => {
    reader.stop();
    clearTimeout(redraw);
    window.removeEventListener('online', retry);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/feeds'] = mount;
