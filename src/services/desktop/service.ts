import { computed, type ReadonlySignal, signal } from '@preact/signals';
import * as z from 'zod/mini';
import { BUNDLE_TYPES, type BundleType, type Manifest } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { noArguments } from '../helpers/arguments.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import { type Caller, method, type Service, type ServiceHost } from '../types.ts';
import { APPLIED_PREFS } from './applied-prefs.ts';
import type { DesktopSnapshot } from './contract.ts';
import { readShuffle } from './shuffle.ts';

interface DesktopService extends Service {
  /** The number that each app has put on its icon, by slug. */
  badges: ReadonlySignal<ReadonlyMap<string, number>>;
  /** Counts the times that a bundle has asked for the Shop. */
  shopRequests: ReadonlySignal<number>;
}

/** Lets a bundle see what decorates the desktop and, with the `desktop` permission, change it. */
export default function createDesktopService(host: ServiceHost): DesktopService {
  const badges = signal<ReadonlyMap<string, number>>(new Map());
  const shopRequests = signal(0);

  const find = (type: BundleType, slug: unknown): Manifest | undefined =>
    host.runnable.value.find(({ manifest }) => manifest.type === type && manifest.slug === slug)?.manifest;

  function chosen(type: keyof typeof APPLIED_PREFS): string {
    return find(type, host.prefs.get(APPLIED_PREFS[type]))?.slug ?? '';
  }

  function snapshotFor(caller: Caller): DesktopSnapshot {
    const mayChange = caller.has('desktop');
    const seesWidgets = mayChange || caller.has('installed');
    const seen = host.runnable.value.filter(
      ({ manifest }) => seesWidgets || manifest.type !== 'widget' || manifest.slug === caller.slug,
    );
    return {
      mayChange,
      installed: seen.map(({ manifest }) => {
        const { type, id, slug, name, label, description, category, tags } = manifest;
        return { type, id, slug, name, label, description, category, tags };
      }),
      scene: chosen('scene'),
      iconSet: chosen('icon-set'),
      cursorSet: chosen('cursor-set'),
      shuffle: readShuffle(host.prefs.get('shuffle')),
    };
  }

  const watch = watchOnce((caller) => {
    // As text, it compares equal when a change of prefs leaves it as it was.
    const text = computed(() => JSON.stringify(snapshotFor(caller)));
    return text.subscribe((json) => caller.send('desktop.changed', JSON.parse(json)));
  });

  return {
    badges,
    shopRequests,
    methods: {
      watch: method({
        args: noArguments,
        run(caller) {
          watch(caller);
          return snapshotFor(caller);
        },
      }),
      use: method({
        args: z.object({
          type: z.enum(BUNDLE_TYPES),
          slug: z.string().check(z.maxLength(200)),
          route: z.optional(z.string().check(z.maxLength(2000))),
        }),
        permission: 'desktop',
        async run(_caller, { type, slug, route }) {
          const wanted = find(type, slug);
          if (!wanted) throw new DeskshopError('not_found', `No ${type} "${slug}" is installed.`);
          // A second call must not add a second copy.
          if (type === 'widget' && host.layout.cards.value.some(({ widgetId }) => widgetId === wanted.id))
            return;
          host.use(slug);
          if (route !== undefined) (await host.ensureRunning(slug)).send('desktop.route', route);
        },
      }),
      reset: method({
        args: z.object({ types: z.array(z.enum(['scene', 'icon-set', 'cursor-set'])).check(z.maxLength(3)) }),
        permission: 'desktop',
        run(_caller, { types }) {
          for (const type of types) host.prefs.set(APPLIED_PREFS[type], undefined);
        },
      }),
      setShuffle: method({
        args: z.object({ enabled: z.boolean(), minutes: z.number() }),
        permission: 'desktop',
        run: (_caller, shuffle) => host.prefs.set('shuffle', readShuffle(shuffle)),
      }),
      tidyWidgets: method({
        args: noArguments,
        permission: 'desktop',
        run() {
          for (const card of host.layout.cards.value) {
            if (card.position) host.layout.update(card.id, { position: undefined });
          }
        },
      }),
      openShop: method({
        args: noArguments,
        permission: 'desktop',
        run() {
          shopRequests.value++;
        },
      }),
      setBadge: method({
        args: z.object({ count: z.number() }),
        run(caller, { count }) {
          badges.value = new Map(badges.value).set(caller.slug, Math.max(Math.floor(count), 0));
        },
      }),
    },
  };
}
