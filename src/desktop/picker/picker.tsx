import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { errorMessage, isCancellation } from '../../common/errors.ts';
import { isComposing } from '../../common/keyboard.ts';
import type { CatalogClient, Installer } from '../../installer/types.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import type { DesktopContext } from '../context.ts';
import { createEntrySearch, type Entry, listEntries } from './entries.ts';
import { Row } from './row.tsx';
import './picker.css';

/** Each row reads its icon from storage, so a long list is shown a page at a time. */
const PAGE_SIZE = 60;

interface PickerProps {
  desktop: DesktopContext;
  /** What was typed while the picker's code was loading. */
  typedAhead: { current: string };
}

/** Adds widgets, installing them first if need be. A click leaves it open for the next one, and Enter closes it. */
export function Picker({ desktop, typedAhead }: PickerProps): JSX.Element {
  const { installer, registry, toasts } = desktop;
  const [query, setQuery] = useState(typedAhead.current);
  const [limit, setLimit] = useState(PAGE_SIZE);
  const [lastAdded, setLastAdded] = useState<string>();
  const content = useRef<HTMLDivElement>(null);
  const { client, state } = useCatalogs(installer);
  const [widgets, items] = [registry.widgets.value, client?.items.value];
  const search = useMemo(
    () => createEntrySearch(listEntries(widgets, items?.values() ?? [], installer)),
    [widgets, items],
  );
  const found = search(query);
  // A widget that is installed from here stays among the offers, so that no row moves under the pointer.
  const offered = useRef(new Set<string>()).current;
  for (const { key, offer } of found) if (offer) offered.add(key);
  const groups: Record<string, readonly Entry[]> = query.trim()
    ? { '': found }
    : {
        Installed: found.filter(({ key }) => !offered.has(key)),
        'From the Shop': found.filter(({ key }) => offered.has(key)),
      };

  const close = (): void => {
    desktop.pickerOpen.value = false;
  };
  /** Returns whether a card was added. */
  async function add({ label, widget, offer }: Entry): Promise<boolean> {
    function report(error: unknown): void {
      if (!isCancellation(error))
        toasts.show(`${label} was not added. ${errorMessage(error)}`, { tone: 'error' });
    }
    try {
      if (widget) registry.layout.add(widget.id);
      else {
        const [record] =
          (await client?.installOffers([offer], { onError: (_, error) => report(error) })) ?? [];
        if (!record) return false;
        registry.use(record.manifest.slug);
      }
    } catch (error) {
      report(error);
      return false;
    }
    setLastAdded(label);
    return true;
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || isComposing(event)) return;
    event.preventDefault();
    const controls = [...(content.current?.querySelectorAll<HTMLElement>('input, button') ?? [])];
    controls[controls.indexOf(event.target as HTMLElement) + step]?.focus();
  };

  return (
    <Dialog
      title="Add widgets"
      class="ds-picker"
      onClose={close}
      footer={
        <>
          <p role="status">{lastAdded && `${lastAdded} was added.`}</p>
          <Button
            icon="bag"
            onClick={() => {
              close();
              desktop.openShop({ page: 'widget' });
            }}
          >
            Get more widgets
          </Button>
          <Button variant="primary" onClick={close}>
            Done
          </Button>
        </>
      }
    >
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only passes focus between the controls inside */}
      <div ref={content} class="ds-picker-content" onKeyDown={onKeyDown}>
        <label class="ds-search">
          <Icon name="search" size={16} />
          <input
            type="search"
            class="ds-field"
            aria-label="Search widgets"
            placeholder="Search"
            autofocus
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
            onKeyDown={async (event) => {
              const [first] = Object.values(groups).flat();
              if (event.key !== 'Enter' || isComposing(event) || !first) return;
              // Otherwise the same key press would click the button that regains the focus.
              event.preventDefault();
              if (await add(first)) close();
            }}
          />
        </label>
        {Object.entries(groups)
          .filter(([, entries]) => entries.length > 0)
          .map(([title, entries]) => (
            <div key={title}>
              {title && <h3>{title}</h3>}
              <ul>
                {entries.slice(0, limit).map((entry) => (
                  <Row
                    key={entry.key}
                    desktop={desktop}
                    entry={entry}
                    isInstalling={!!entry.offer && !!client?.downloads.value.has(entry.slug)}
                    onPick={() => add(entry)}
                  />
                ))}
              </ul>
              {entries.length > limit && (
                <Button variant="quiet" onClick={() => setLimit(limit + PAGE_SIZE)}>
                  Show more
                </Button>
              )}
            </div>
          ))}
        <div role="status">
          {state === 'failed' && (
            <Note tone="warning">The Shop cannot be reached, so some widgets may be missing here.</Note>
          )}
          {found.length === 0 && <EmptyState query={query.trim()} isLoading={state === 'loading'} />}
        </div>
      </div>
    </Dialog>
  );
}

/** Fetches the catalogs, unless the user could install nothing from them. */
function useCatalogs(installer: Installer): {
  client?: CatalogClient;
  state: 'loading' | 'loaded' | 'failed';
} {
  const [client, setClient] = useState<CatalogClient>();
  const [state, setState] = useState<'loading' | 'loaded' | 'failed'>(
    installer.canInstall ? 'loading' : 'loaded',
  );
  useEffect(() => {
    async function load(): Promise<void> {
      const loaded = await installer.loadCatalogs();
      setClient(loaded);
      await loaded.refresh();
      setState(loaded.catalogs.list.peek().some(({ error }) => error) ? 'failed' : 'loaded');
    }
    if (installer.canInstall) load().catch(() => setState('failed'));
  }, [installer]);
  return { client, state };
}

function EmptyState({ query, isLoading }: { query: string; isLoading: boolean }): JSX.Element {
  if (isLoading) return <p class="ds-picker-empty">Looking in the Shop…</p>;
  return (
    <p class="ds-picker-empty">
      <Icon name={query ? 'search' : 'widgets'} size={28} />
      <strong>{query ? `Nothing matches “${query}”` : 'No widgets yet'}</strong>
      {query
        ? 'Try fewer words, or other ones.'
        : 'Widgets appear here once they are installed, or on offer.'}
    </p>
  );
}
