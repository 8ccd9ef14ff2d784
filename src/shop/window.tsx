import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Dialog } from '../ui/dialog.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { Icon } from '../ui/icon.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import { lazy } from '../ui/lazy.tsx';
import { Problems } from './banners.tsx';
import { Discover } from './browse/discover.tsx';
import { isLoading } from './browse/placeholders.tsx';
import { lazyPage } from './lazy-page.tsx';
import { Navigation } from './navigation.tsx';
import { closeShop, type Shop } from './shop.ts';
import './window.css';

const Sheet = lazy(async () => (await import('./detail/sheet.tsx')).Sheet);
const SetSheet = lazy(async () => (await import('./detail/set-sheet.tsx')).SetSheet);
const Department = lazyPage(async () => (await import('./browse/department.tsx')).Department);
const Results = lazyPage(async () => (await import('./search/results.tsx')).Results);
const ServerPage = lazyPage(async () => (await import('./extensions/pages.tsx')).ServerPage);

const PAGES = {
  discover: Discover,
  installed: lazyPage(async () => (await import('./manage/installed.tsx')).Installed),
  updates: lazyPage(async () => (await import('./manage/updates.tsx')).Updates),
  catalogs: lazyPage(async () => (await import('./manage/catalogs.tsx')).CatalogsPage),
  backup: lazyPage(async () => (await import('./manage/backup.tsx')).Backup),
  'screen-time': lazyPage(async () => (await import('./manage/screen-time.tsx')).ScreenTime),
  diagnostics: lazyPage(async () => (await import('./manage/diagnostics.tsx')).Diagnostics),
  extensions: ServerPage,
  review: ServerPage,
};

interface WindowProps {
  shop: Shop;
  upload(files: File[]): unknown;
}

export function ShopWindow({ shop, upload }: WindowProps): JSX.Element {
  useEffect(() => {
    void shop.refresh();
  }, []);
  const { slug, set } = shop.route.value;
  // A sheet that is open from the start must come after the window, to be on top of it.
  return (
    <>
      <Dialog title="Shop" size="large" bare class="ds-shop" onClose={() => closeShop(shop)}>
        <div class="ds-shop-frame">
          <p class="ds-shop-brand">
            <Icon name="bag" size={19} /> Shop
          </p>
          <Toolbar shop={shop} upload={upload} />
          <Navigation shop={shop} />
          <Content shop={shop} />
        </div>
      </Dialog>
      {slug && <Sheet key={slug} shop={shop} slug={slug} />}
      {set && <SetSheet shop={shop} {...set} />}
    </>
  );
}

function Toolbar({ shop, upload }: WindowProps): JSX.Element {
  const loading = shop.catalogs.list.value.some((state) => state.loading);
  return (
    <div class="ds-shop-toolbar">
      <SearchField shop={shop} />
      <IconButton
        icon="refresh"
        label="Refresh"
        class={loading ? 'ds-shop-busy' : ''}
        onClick={() => shop.refresh()}
      />
      {shop.installer.canInstall && (
        <FileButton variant="primary" multiple onFiles={upload}>
          Upload
        </FileButton>
      )}
      <IconButton icon="close" label="Close" onClick={() => closeShop(shop)} />
    </div>
  );
}

function SearchField({ shop }: { shop: Shop }): JSX.Element {
  return (
    <div class="ds-search">
      <Icon name="search" size={16} />
      <input
        type="search"
        class="ds-field"
        placeholder="Search"
        aria-label="Search the Shop"
        autocomplete="off"
        value={shop.query.value}
        onFocus={async () => (await import('./search/results.tsx')).prepare(shop.items.peek().values())}
        onInput={(event) => {
          shop.query.value = event.currentTarget.value;
        }}
      />
    </div>
  );
}

function Content({ shop }: { shop: Shop }): JSX.Element {
  const ref = useRef<HTMLElement>(null);
  const { page, slug, extensionId } = shop.route.value;
  const query = shop.query.value.trim();
  useLayoutEffect(() => {
    if (ref.current && shop.highlighted.peek().length === 0) ref.current.scrollTop = 0;
  }, [page, extensionId, query]);
  // Uninstalling, dismissing, retrying or changing the page can remove the focused control, so the page takes
  // the focus.
  useEffect(() => {
    const section = ref.current;
    if (section?.ownerDocument.activeElement?.localName === 'body') section.focus({ preventScroll: true });
  }, [page, extensionId, shop.installer.installed.value.length, shop.problems.value.length, isLoading(shop)]);

  function renderPage(): JSX.Element {
    if (query) return <Results shop={shop} query={query} />;
    if (!isFixedPage(page)) return <Department key={page} shop={shop} type={page} />;
    const Page = PAGES[page];
    return <Page shop={shop} />;
  }

  return (
    <div class="ds-shop-main">
      {!slug && <Problems shop={shop} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a page without controls must scroll by keyboard */}
      <section ref={ref} class="ds-shop-page" tabIndex={0} aria-label="Page">
        {renderPage()}
      </section>
    </div>
  );
}

function isFixedPage(page: string): page is keyof typeof PAGES {
  return page in PAGES;
}
