import { computed, type ReadonlySignal } from '@preact/signals';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import type { SearchResult } from '../../sdk/context.ts';
import { listSharedCards } from '../../store/share-markers.ts';
import createPortsService from '../ports/service.ts';
import type { Caller, Service, ServiceHost, ViewTarget } from '../types.ts';
import type { SearchContract } from './contract.ts';
import { type Exit, findExits, type GrantedBundle } from './exits.ts';
import { readResults } from './results.ts';

/** A bundle that answers searches. */
export interface SearchProvider {
  manifest: CodeManifest;
  /** The ways in which it could send a query out of the browser. */
  exits: Exit[];
  /** `blocked` if it has an exit that the user has not allowed, and `off` if the user switched it off. */
  access: 'allowed' | 'blocked' | 'off';
}

export interface SearchAnswer {
  manifest: CodeManifest;
  source: ViewTarget;
  results: SearchResult[];
}

interface SearchService extends Service {
  providers: ReadonlySignal<readonly SearchProvider[]>;
  /** Allowing a provider covers the exits that it has now. A new exit blocks it again. */
  setAllowed(provider: SearchProvider, allowed: boolean): void;
  /** Asks every provider that is allowed, and resolves when all have answered or failed. Never rejects. */
  search(query: string, signal: AbortSignal, onAnswer: (answer: SearchAnswer) => void): Promise<void>;
  /** Tells a card, or an app's window once it has opened, that the user chose one of its results. */
  reportChoice(source: ViewTarget, id: string): Promise<void>;
}

const MAX_QUERY_LENGTH = 200;
const REPLY_TIMEOUT_MS = 3000;
const START_TIMEOUT_MS = 15_000;

export default function createSearchService(host: ServiceHost): SearchService {
  const wiring = host.getService(createPortsService);
  const isWired = (fromSlug: string, toSlug: string): boolean =>
    wiring.wires.value.some(
      ({ from, to }) => from.node.manifest.slug === fromSlug && to.node.manifest.slug === toSlug,
    );

  /** A frame keeps the origins that it started with until it stops, even after they are revoked. */
  const bundles = computed(() =>
    host.runnable.value.map(({ manifest, grants }): GrantedBundle => {
      const frames = host.callers.value.filter(({ slug }) => slug === manifest.slug);
      const sharedCardIds = [...listSharedCards(host.prefs)].flatMap(([id, { slug, role }]) =>
        slug === manifest.slug && role !== 'read' ? id : [],
      );
      return {
        manifest,
        grants: [...new Set([...grants, ...frames.flatMap((frame) => frame.startGrants)])],
        sharedCardIds,
      };
    }),
  );

  const providers = computed(() =>
    bundles.value.flatMap((bundle): SearchProvider[] => {
      const { manifest } = bundle;
      if (!hasCode(manifest) || !manifest.searchable) return [];
      const exits = findExits(bundle, bundles.value, isWired);
      const choice = host.prefs.get(`searchAccess:${manifest.slug}`);
      const isCovered = exits.every(({ permission }) => Array.isArray(choice) && choice.includes(permission));
      return [{ manifest, exits, access: choice === false ? 'off' : isCovered ? 'allowed' : 'blocked' }];
    }),
  );

  const isAllowed = (slug: string): boolean =>
    providers.peek().some(({ manifest, access }) => manifest.slug === slug && access === 'allowed');

  /** A widget answers from each card that is not paused, and an app from its background view or its window. */
  function listSources({ type, slug, id }: CodeManifest): ViewTarget[] {
    if (type !== 'widget') return type === 'app' ? [{ slug, cardId: id }] : [];
    const cards = host.layout.cards.peek().filter(({ widgetId, paused }) => widgetId === id && !paused);
    return cards.map((card) => ({ slug, cardId: card.id }));
  }

  /** Resolves to the mounted frame of a card or a window, or to nothing if it has not started in time. */
  function waitForMainView({ slug, cardId }: ViewTarget): Promise<Caller | undefined> {
    return new Promise((resolve) => {
      const timer = setTimeout(finish, START_TIMEOUT_MS);
      const unsubscribe = host.callers.subscribe((callers) => {
        const frame = callers.findLast(
          (caller) => caller.slug === slug && caller.cardId === cardId && !caller.view,
        );
        void frame?.mounted.then(() => finish(frame));
      });
      function finish(frame?: Caller): void {
        clearTimeout(timer);
        unsubscribe();
        resolve(frame);
      }
    });
  }

  function startFrame({ type }: CodeManifest, source: ViewTarget): Promise<Caller | undefined> {
    if (type === 'app') return host.ensureRunning(source.slug);
    host.requestCard(source.cardId);
    return waitForMainView(source);
  }

  async function ask(manifest: CodeManifest, source: ViewTarget, query: string, signal: AbortSignal) {
    const frame = await startFrame(manifest, source);
    // Permissions may have changed while the frame was starting.
    if (!frame || signal.aborted || !isAllowed(source.slug)) return [];
    return readResults(
      await frame.channel<SearchContract>('search').request('query', query, REPLY_TIMEOUT_MS),
    );
  }

  return {
    methods: {},
    handlers: {},
    providers,
    setAllowed({ manifest, exits }, allowed) {
      const permissions = [...new Set(exits.map(({ permission }) => permission))];
      host.prefs.set(`searchAccess:${manifest.slug}`, allowed && permissions);
    },
    async search(text, signal, onAnswer) {
      const query = text.trim().slice(0, MAX_QUERY_LENGTH);
      if (!query) return;
      await Promise.allSettled(wiring.nodes.peek().map(({ manifest }) => wiring.loaded(manifest.slug)));
      const allowed = providers.peek().filter(({ access }) => access === 'allowed');
      await Promise.allSettled(
        allowed.flatMap(({ manifest }) =>
          listSources(manifest).map(async (source) => {
            const results = await ask(manifest, source, query, signal);
            if (results.length > 0 && !signal.aborted) onAnswer({ manifest, source, results });
          }),
        ),
      );
    },
    async reportChoice(source, id) {
      (await waitForMainView(source))?.channel<SearchContract>('search').send('choose', id);
    },
  };
}
