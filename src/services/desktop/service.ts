import { type ReadonlySignal, signal } from '@preact/signals';
import type { BundleType, Manifest } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Service, ServiceHost } from '../types.ts';
import { APPLIED_PREFS } from './applied-prefs.ts';
import { type DesktopContract, methods } from './contract.ts';
import { readShuffle } from './prefs.ts';

interface DesktopService extends Service<typeof methods> {
  /** The number that each app has put on its icon, by slug. */
  badges: ReadonlySignal<ReadonlyMap<string, number>>;
  /** Counts the times that a bundle has asked to tidy the page in view. */
  tidyRequests: ReadonlySignal<number>;
}

export default function createDesktopService(host: ServiceHost): DesktopService {
  const badges = signal<ReadonlyMap<string, number>>(new Map());
  const tidyRequests = signal(0);

  const find = (type: BundleType, slug: unknown): Manifest | undefined =>
    host.runnable.value.find(({ manifest }) => manifest.type === type && manifest.slug === slug)?.manifest;

  return {
    badges,
    tidyRequests,
    methods,
    handlers: {
      async use(_caller, { type, slug, route }) {
        const manifest = find(type, slug);
        if (!manifest) throw new DeskshopError('not_found', `No ${type} "${slug}" is installed.`);
        // A second call must not add a second card.
        if (type === 'widget' && host.layout.cards.value.some(({ widgetId }) => widgetId === manifest.id))
          return;
        host.use(slug);
        if (route !== undefined)
          (await host.ensureRunning(slug)).channel<DesktopContract>('desktop').send('route', route);
      },
      reset(_caller, { types }) {
        for (const type of types) host.prefs.set(APPLIED_PREFS[type], undefined);
      },
      setShuffle: (_caller, shuffle) => host.prefs.set('shuffle', readShuffle(shuffle)),
      tidyWidgets() {
        tidyRequests.value++;
      },
      openShop() {
        host.openShop?.();
      },
      setBadge(caller, { count }) {
        badges.value = new Map(badges.value).set(caller.slug, Math.max(Math.floor(count), 0));
      },
    },
  };
}
