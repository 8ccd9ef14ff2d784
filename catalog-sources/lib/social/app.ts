// Mounts a social widget: loads its view, passes it the live events, and draws it.
import type { PortableMount, Social, SocialEvent, SocialOwnProfile, SocialPerson } from 'deskshop';
import { button, type Child, h, update } from './dom.ts';
import { describeFailure, type Failure, isRefusal } from './failures.ts';
import { createPrompts, type Prompts } from './prompts.ts';

export interface App extends Pick<Prompts, 'act' | 'ask'> {
  ctx: Parameters<PortableMount>[1];
  social: Social;
  root: HTMLElement;
  /** The signed-in user. */
  me: SocialOwnProfile;
  /** Whether the `person` output leads anywhere. */
  isWired: boolean;
  isVisible(): boolean;
  /** Returns a person as they are now. They may have changed their name since an item was read. */
  getLatest(person: SocialPerson): SocialPerson;
  /** It also runs by itself after each click, input and event. */
  draw(): void;
  /** Call it while rendering. A hidden widget waits until it is shown. */
  drawAt(time: number): void;
  /** Runs the view's `load` again. Calls that come during a load share one more. */
  reload(): void;
}

/** A view is made anew for each user who signs in. */
export interface View {
  load(): Promise<unknown>;
  render(): Child;
  onEvent(event: SocialEvent): void;
  /** Gets the user's id that the `person` input was sent. */
  showPerson?(userId: string): void;
  afterDraw?(): void;
  /** The focus or the pointer has come into the card. */
  onEnter?(): void;
}

const NO_SERVER = 'It shows the people on a Deskshop server, and this desktop has none.';

export function defineWidget(
  slug: string,
  title: string,
  createView: (app: App) => View,
  hasInput = false,
): void {
  window.desktopModeWidgets ??= {};
  window.desktopModeWidgets[`odd/${slug}`] = ((container, ctx) => {
    const root = container.appendChild(document.createElement('div'));
    root.className = `deskshop-social deskshop-${slug}`;
    if (!ctx.social) update(root, renderNotice(title, NO_SERVER));
    const stop = ctx.social && run({ ctx, social: ctx.social, root }, title, createView, hasInput);
    return () => {
      stop?.();
      root.remove();
    };
  }) satisfies PortableMount;
}

function renderNotice(title: string, text: string, action?: Child): Child {
  const message = h('p', { role: 'status', tabindex: '0', dir: 'auto' }, text);
  return h('div.notice', {}, h('h2', {}, title), message, action);
}

function run(
  base: Pick<App, 'ctx' | 'social' | 'root'>,
  title: string,
  createView: (app: App) => View,
  hasInput: boolean,
): () => void {
  const { ctx, social, root } = base;
  const renamed = new Map<string, SocialPerson>();
  const prompts = createPrompts(root, draw);
  let session: { app: App; view: View; isLoaded: boolean } | undefined;
  let failure: Failure | undefined;
  let wantedUserId: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [isLoading, isStale, isMeStale, isStopped, isWired] = [false, false, true, false, false];

  const isVisible = () => ctx.visible?.get() ?? true;

  function createApp(me: SocialOwnProfile): App {
    return {
      ...base,
      me,
      isWired,
      isVisible,
      draw,
      reload,
      act: prompts.act,
      ask: prompts.ask,
      getLatest: (person) => renamed.get(person.id) ?? person,
      drawAt(time) {
        clearTimeout(timer);
        if (isVisible()) timer = setTimeout(draw, time - Date.now());
      },
    };
  }

  async function load(): Promise<void> {
    if (isMeStale || !session) {
      isMeStale = false;
      const me = await social.getMe();
      if (session?.app.me.id === me.id) session.app.me = me;
      else {
        const app = createApp(me);
        session = { app, view: createView(app), isLoaded: false };
      }
    }
    if (wantedUserId) session.view.showPerson?.(wantedUserId);
    wantedUserId = undefined;
    await session.view.load();
    session.isLoaded = true;
  }

  async function reload(): Promise<void> {
    isStale = true;
    if (isLoading) return;
    isLoading = true;
    while (isStale && !isStopped) {
      isStale = false;
      try {
        await load();
        failure = undefined;
      } catch (error) {
        failure = error as Failure;
        isMeStale = true;
        if (session && isRefusal(failure)) session.isLoaded = false;
      }
      draw();
    }
    isLoading = false;
  }

  function draw(): void {
    clearTimeout(timer);
    if (isStopped) return;
    const problem = failure && describeFailure(failure);
    if (!session?.isLoaded) {
      update(root, renderNotice(title, problem ?? 'Loading…', problem && button('Try again', reload)));
      return;
    }
    const banner =
      problem && h('p.stale', { role: 'status' }, problem, ' ', button('Try again', reload, 'link'));
    update(root, [session.view.render(), banner, prompts.render()]);
    session.view.afterDraw?.();
  }

  function onEvent(event: SocialEvent): void {
    if (event.type === 'reset') renamed.clear();
    if (event.type === 'profile') renamed.set(event.person.id, event.person);
    const isAboutMe =
      event.type === 'follow' || ('person' in event && event.person.id === session?.app.me.id);
    isMeStale ||= isAboutMe || event.type === 'reset';
    session?.view.onEvent(event);
    // Any event shows that the server can be reached again.
    if (event.type === 'reset' || failure) void reload();
    draw();
  }

  const refresh = () => (failure && isVisible() ? void reload() : draw());
  const teardowns = [
    social.onEvent(onEvent),
    ctx.onRefresh?.(refresh),
    ctx.visible?.onChange(refresh),
    ctx.storage.onChange?.(draw),
    ctx.ports?.onWire(() => {
      isWired = true;
      if (session) session.app.isWired = true;
      draw();
    }),
    hasInput &&
      ctx.ports?.on('person', (value) => {
        if (typeof value !== 'string' || !/^[\w-]{1,64}$/.test(value)) return;
        wantedUserId = value;
        void reload();
      }),
  ];
  for (const type of ['click', 'input', 'submit']) root.addEventListener(type, draw);
  for (const type of ['focusin', 'pointerenter'])
    root.addEventListener(type, () => session?.view.onEnter?.());
  root.addEventListener('submit', (event) => event.preventDefault());
  draw();
  void reload();

  return () => {
    isStopped = true;
    clearTimeout(timer);
    for (const teardown of teardowns) if (teardown) teardown();
  };
}
