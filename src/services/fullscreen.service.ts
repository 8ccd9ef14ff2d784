import { computed, type ReadonlySignal, signal } from '@preact/signals';
import * as z from 'zod/mini';
import { DeskshopError } from '../bundle/errors.ts';
import { nothing, shortText } from './arguments.ts';
import { requireAttention } from './attention.ts';
import { onAbort } from './on-abort.ts';
import { type Caller, type Host, method, type Service, type Target } from './service.ts';

interface FullscreenService extends Service {
  /** The title that the open view gave itself. */
  title: ReadonlySignal<string | undefined>;
  /** The `bar` views that have nothing to show for now. */
  hiddenInBar: ReadonlySignal<readonly Caller[]>;
  /** The open view's frame. Reactive. */
  frame(): Caller | undefined;
  /** Asks the open view about going back: `true` to leave, `false` if it went back inside, or a question. */
  askToLeave(): Promise<boolean | string>;
}

const LONGEST_TITLE = 60;
const LONGEST_QUESTION = 300;
/** Long enough for the user to answer a `confirm()` of the view's own. */
const ANSWER_TIME = 120_000;

export function isSameView(a: Target, b: Target | undefined): boolean {
  return a.slug === b?.slug && a.copy === b.copy && a.view === b.view;
}

export default function createFullscreen(host: Host): FullscreenService {
  const named = signal<{ by: Caller; title: string }>();
  const hiddenInBar = signal<readonly Caller[]>([]);
  const inBar = new WeakSet<Caller>();
  const frame = (): Caller | undefined =>
    host.callers.value.findLast((caller) => isSameView(caller, host.fullscreen.value));

  function showInBar(caller: Caller, shown: boolean): void {
    const others = hiddenInBar.peek().filter((other) => other !== caller);
    hiddenInBar.value = shown ? others : [...others, caller];
  }

  return {
    title: computed(() => (named.value?.by === frame() ? named.value?.title : undefined)),
    hiddenInBar,
    frame,
    async askToLeave() {
      // A view with no handler, or a broken one, has no say.
      const answer = await frame()
        ?.ask('back', null, ANSWER_TIME)
        .catch((error) => error?.code !== 'timeout');
      return typeof answer === 'string' && answer ? answer.slice(0, LONGEST_QUESTION) : answer !== false;
    },
    methods: {
      open: method({
        args: z.object({ view: z.optional(shortText) }),
        run(caller, { view: name }) {
          const view = caller.manifest.views.find(
            (view) => view.kind === 'fullscreen' && (name ?? view.name) === view.name,
          );
          if (!view) {
            const which = name ? ` named "${name}"` : '';
            throw new DeskshopError('not_found', `The manifest declares no fullscreen view${which}.`);
          }
          const target = { slug: caller.slug, copy: caller.copy, view: view.name };
          const open = host.fullscreen.peek();
          if (isSameView(target, open)) return;
          if (open && open.slug !== caller.slug) {
            throw new DeskshopError('not_available', "Another bundle's fullscreen view is open.");
          }
          requireAttention(host, caller, 'A fullscreen view');
          host.fullscreen.value = target;
        },
      }),
      close: method({
        args: nothing,
        run(caller) {
          const isOwn = (target?: Target): boolean =>
            target?.slug === caller.slug && target.copy === caller.copy;
          const kind = caller.manifest.views.find((view) => view.name === caller.view)?.kind;
          const shown = kind === 'settings' ? host.settingsOf : host.fullscreen;
          if (isOwn(shown.peek())) shown.value = undefined;
        },
      }),
      setTitle: method({
        args: z.object({ title: z.string('must be text') }),
        run(caller, args) {
          if (!isSameView(caller, host.fullscreen.peek())) return;
          named.value = { by: caller, title: args.title.trim().slice(0, LONGEST_TITLE) };
        },
      }),
      showInBar: method({
        args: z.object({ shown: z.boolean('must be true or false') }),
        run(caller, { shown }) {
          showInBar(caller, shown);
          if (!inBar.has(caller)) onAbort(caller.signal, () => showInBar(caller, true));
          inBar.add(caller);
        },
      }),
    },
  };
}
