import { computed, type ReadonlySignal, signal } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { requireUserActivation } from '../helpers/user-activation.ts';
import type { Caller, Service, ServiceHost, ViewTarget } from '../types.ts';
import { type FullscreenContract, methods } from './contract.ts';

interface FullscreenService extends Service<typeof methods> {
  /** The title that the open view has set. */
  title: ReadonlySignal<string | undefined>;
  /** The `bar` views that have nothing to show for now. */
  hiddenInBar: ReadonlySignal<readonly Caller[]>;
  /** Returns the open view's frame. Reactive. */
  frame(): Caller | undefined;
  /**
   * Asks the open view to go back. Resolves to `true` to close it, `false` to keep it open, or a question for
   * the user.
   */
  askToLeave(): Promise<boolean | string>;
}

const MAX_TITLE_LENGTH = 60;
const MAX_QUESTION_LENGTH = 300;
/** Long enough for the user to answer a `confirm()` that the view shows. */
const REPLY_TIMEOUT_MS = 120_000;

export function isSameView(a: ViewTarget, b: ViewTarget | undefined): boolean {
  return a.slug === b?.slug && a.cardId === b.cardId && a.view === b.view;
}

export default function createFullscreenService(host: ServiceHost): FullscreenService {
  const customTitle = signal<{ caller: Caller; title: string }>();
  const hiddenInBar = signal<readonly Caller[]>([]);
  const barViews = new WeakSet<Caller>();
  const frame = (): Caller | undefined =>
    host.callers.value.findLast((caller) => isSameView(caller, host.fullscreenView.value));

  function showInBar(caller: Caller, shown: boolean): void {
    const others = hiddenInBar.peek().filter((other) => other !== caller);
    hiddenInBar.value = shown ? others : [...others, caller];
  }

  return {
    title: computed(() => (customTitle.value?.caller === frame() ? customTitle.value?.title : undefined)),
    hiddenInBar,
    frame,
    async askToLeave() {
      // A view with no handler, or with one that throws, is closed. After a timeout it stays open.
      const answer = await frame()
        ?.channel<FullscreenContract>('fullscreen')
        .request('back', null, REPLY_TIMEOUT_MS)
        .catch((error) => error?.code !== 'timeout');
      return typeof answer === 'string' && answer ? answer.slice(0, MAX_QUESTION_LENGTH) : answer !== false;
    },
    methods,
    handlers: {
      open(caller, { view: name }) {
        const view = caller.manifest.views.find(
          (view) => view.kind === 'fullscreen' && (name ?? view.name) === view.name,
        );
        if (!view) {
          const which = name ? ` named "${name}"` : '';
          throw new DeskshopError('not_found', `The manifest declares no fullscreen view${which}.`);
        }
        const target = { slug: caller.slug, cardId: caller.cardId, view: view.name };
        const open = host.fullscreenView.peek();
        if (isSameView(target, open)) return;
        if (open && open.slug !== caller.slug) {
          throw new DeskshopError('not_available', "Another bundle's fullscreen view is open.");
        }
        requireUserActivation(host, caller, 'A fullscreen view');
        host.fullscreenView.value = target;
      },
      close(caller) {
        const isOwn = (target?: ViewTarget): boolean =>
          target?.slug === caller.slug && target.cardId === caller.cardId;
        const kind = caller.manifest.views.find((view) => view.name === caller.view)?.kind;
        const shown = kind === 'settings' ? host.settingsView : host.fullscreenView;
        if (isOwn(shown.peek())) shown.value = undefined;
      },
      setTitle(caller, args) {
        if (!isSameView(caller, host.fullscreenView.peek())) return;
        customTitle.value = { caller, title: args.title.trim().slice(0, MAX_TITLE_LENGTH) };
      },
      showInBar(caller, { shown }) {
        showInBar(caller, shown);
        if (!barViews.has(caller)) onAbort(caller.signal, () => showInBar(caller, true));
        barViews.add(caller);
      },
    },
  };
}
