import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule, type ProvidedModules } from '../../sandbox/guest/modules.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import { addStylesheet } from '../../sandbox/guest/scripts.ts';
import type { Teardown } from '../../sdk/context.ts';
import type { PageContract } from '../../services/page/contract.ts';
import { showPlaceholder } from '../placeholder.ts';
import { COMPILED_SUFFIX } from './compiled-name.ts';
import { createSdk, type Hooks, PermissionDeniedError } from './guest-sdk.ts';
import type { Extra } from './manifest.ts';

type Render = (container: HTMLElement) => unknown;

function useCompiledModules({ files }: Guest): void {
  for (const [path, file] of [...files].filter(([each]) => each.endsWith(COMPILED_SUFFIX))) {
    files.set(path.slice(0, -COMPILED_SUFFIX.length), file);
    files.delete(path);
  }
}

export default async function runGhosty(
  guest: Guest,
  packages: ProvidedModules = {},
): Promise<Teardown | undefined> {
  const { ctx, manifest, container, view } = guest;
  const { hasWidget, styles } = manifest.extra as Extra;
  if (!view && !hasWidget) {
    showPlaceholder(guest, manifest.description, { label: 'Open', run: () => ctx.fullscreen.open() });
    return undefined;
  }

  const registered: Hooks[] = [];
  const run = (name: keyof Hooks): Promise<unknown> =>
    Promise.all(registered.map(async (hooks) => hooks[name]?.()));
  const needsName = manifest.permissions.includes('profile');
  const displayName = needsName
    ? await guest
        .channel<PageContract>('page')
        .call('displayName')
        .catch(() => '')
    : '';
  const ghosty = createSdk(guest, displayName, (hooks) => registered.push(hooks));
  Object.assign(window, { ghosty, PermissionDeniedError });
  Object.assign(container.style, { position: 'relative', overflow: view ? 'auto' : 'hidden' });
  if (view?.kind !== 'settings') container.style.padding = '0';

  const entry = view?.entry ?? manifest.entry;
  useCompiledModules(guest);
  for (const path of styles[entry] ?? []) await addStylesheet(guest, path);
  const { render, refresh } = await importModule<{ render?: Render; refresh?: Render }>(guest, entry, {
    ...packages,
    '@ghosty/sdk': { ghosty, PermissionDeniedError, default: ghosty },
  });
  if (typeof render !== 'function')
    throw codedError('missing_mount', `${entry} exports no render(container).`);

  const initializedCount = registered.length;
  await run('onInit');
  await render(container);
  // Hooks that `render` registered missed the first `onInit` call.
  for (const hooks of registered.slice(initializedCount)) await hooks.onInit?.();

  const runVisibilityHooks = (visible: boolean): void =>
    void run(visible ? 'onVisible' : 'onHidden').catch(guest.report);
  if (ctx.visible.get()) runVisibilityHooks(true);
  ctx.visible.onChange(runVisibilityHooks);
  ctx.onRefresh(() => refresh?.(container));
  return async () => void (await run('onDestroy'));
}
