import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import createSearchService, { type SearchProvider } from '../../services/search/service.ts';
import type { Prefs } from '../../store/types.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Switch } from '../../ui/controls.tsx';
import { getIconPath, useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import { Row } from '../settings-window/row.tsx';
import { findTemplateProblem, getSearchEngine, SEARCH_ENGINES } from './web.ts';
import './search-settings.css';

/** Chooses the search engine, and which widgets see what is typed in the palette. */
export function SearchSettings({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { registry } = desktop;
  const providers = registry
    .getService(createSearchService)
    .providers.value.toSorted((a, b) => a.manifest.label.localeCompare(b.manifest.label));
  return (
    <>
      <EngineField prefs={registry.prefs} />
      <fieldset>
        <legend>Widgets that see your searches</legend>
        {providers.length === 0 && <p>None of your widgets answers searches.</p>}
        <div>
          {providers.map((provider) => (
            <ProviderRow key={provider.manifest.slug} desktop={desktop} provider={provider} />
          ))}
        </div>
      </fieldset>
    </>
  );
}

function ProviderRow({
  desktop,
  provider,
}: {
  desktop: DesktopContext;
  provider: SearchProvider;
}): JSX.Element {
  const { installer, registry } = desktop;
  const { manifest } = provider;
  const record = registry.runnable.value.find((other) => other.manifest === manifest);
  const iconUrl = useImageUrl(installer, record, getIconPath(manifest));
  const icon = <BundleIcon slug={manifest.slug} url={iconUrl} dashicon={manifest.dashicon} size={32} />;
  return (
    <Row title={manifest.label} detail={describeExits(provider)} icon={icon}>
      <Switch
        label={`Show searches to ${manifest.label}`}
        on={provider.access === 'allowed'}
        onChange={(on) => registry.getService(createSearchService).setAllowed(provider, on)}
      />
    </Row>
  );
}

function EngineField({ prefs }: { prefs: Prefs }): JSX.Element {
  const id = useId();
  const engine = getSearchEngine(prefs);
  const [draft, setDraft] = useState<string>();
  const custom = draft ?? (SEARCH_ENGINES.includes(engine) ? undefined : engine.template);
  const problem = custom ? findTemplateProblem(custom.trim()) : undefined;

  function edit(text: string): void {
    setDraft(text);
    if (!findTemplateProblem(text.trim())) prefs.set('searchEngine', text.trim());
  }

  return (
    <div class="ds-search-engine">
      <Row title="Search engine" detail="It gets your words only when you choose to search the web.">
        <select
          aria-label="Search engine"
          class="ds-field"
          value={custom === undefined ? engine.template : ''}
          onChange={({ currentTarget: { value } }) => {
            setDraft(value ? undefined : '');
            if (value) prefs.set('searchEngine', value);
          }}
        >
          {SEARCH_ENGINES.map(({ name, template }) => (
            <option key={name} value={template}>
              {name}
            </option>
          ))}
          <option value="">Another…</option>
        </select>
      </Row>
      {custom !== undefined && (
        <>
          <input
            class="ds-field"
            inputMode="url"
            dir="ltr"
            aria-label="Search address"
            aria-invalid={!!problem}
            aria-describedby={`${id}-hint`}
            placeholder="https://example.org/search?q=%s"
            autocomplete="off"
            spellcheck={false}
            value={custom}
            onInput={(event) => edit(event.currentTarget.value)}
          />
          <p id={`${id}-hint`} aria-live="polite" data-problem={problem && ''}>
            {problem ? `${problem} Until then, searches go to ${engine.name}.` : '%s stands for your words.'}
          </p>
        </>
      )}
    </div>
  );
}

function describeExits({ manifest, exits }: SearchProvider): string {
  if (exits.length === 0) return 'It has no internet access.';
  const list = (names: string[]): string => new Intl.ListFormat('en').format(new Set(names));
  const places = exits.map(({ permission }) => {
    if (permission.startsWith('shared:')) return 'the people of a shared card';
    if (permission === 'page') return 'any site';
    if (permission === 'social-write') return 'the people on your server';
    if (permission.startsWith('connector:')) return `the connector ${permission.split(/[:/]/)[1]}`;
    return permission.startsWith('route:') ? 'this WordPress site' : permission.replace(/^.*\/\//, '');
  });
  const others = exits.filter(({ holder }) => holder !== manifest).map(({ holder }) => holder.label);
  return `It could send what you type to ${list(places)}${others.length ? `, through ${list(others)}` : ''}.`;
}
