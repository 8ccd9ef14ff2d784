import { effect } from '@preact/signals';
import type { Instance, Registry } from '../../registry/types.ts';
import type { HostChannel } from '../../sandbox/contract.ts';
import type { SceneContract, Surface } from '../../services/scene/contract.ts';
import { modals } from '../../ui/modals.ts';
import { getVisibleWindows, readWindowState } from '../apps/window-state.ts';

const SURFACES = [
  ['widget', '[data-widget-id]:not([inert])'],
  ['window', '.ds-window:not([inert])'],
  ['dock', '.ds-dock'],
] as const;

/** The minimum time between two measurements of the desktop, and between two reports of the pointer. */
const MEASURE_INTERVAL_MS = 200;
const POINTER_INTERVAL_MS = 40;
/** An error causes a glitch only if no other error came within this time before it. */
const GLITCH_QUIET_PERIOD_MS = 5000;

/**
 * Sends a running scene the pointer's position and the desktop's layout as they change. Returns the teardown.
 */
export function startSceneUpdates(registry: Registry, instance: Instance, stage: HTMLElement): () => void {
  const root = stage.closest('.ds-root') ?? stage;
  const getChannel = (): HostChannel<SceneContract> | undefined => instance.channel<SceneContract>('scene');
  let origin = stage.getBoundingClientRect();
  let pointer = { x: 0, y: 0, pressed: false };
  let front: string | undefined;
  let lastErrorTime = 0;

  const measure = createThrottle(MEASURE_INTERVAL_MS, () => {
    origin = stage.getBoundingClientRect();
    const windows = getVisibleWindows(registry);
    const surfaces = measureSurfaces(root, origin);
    const covered =
      modals.value.length > 0 ||
      registry.fullscreenView.value !== undefined ||
      windows.some((slug) => readWindowState(registry.prefs, slug)?.maximized);
    getChannel()?.send('desktop', { covered, hasWindow: windows.length > 0, surfaces });
    const frontRect = root.querySelector('.ds-window[data-front]')?.getBoundingClientRect();
    if (frontRect && windows.at(-1) !== front) {
      getChannel()?.send('glance', {
        x: frontRect.x + frontRect.width / 2 - origin.x,
        y: frontRect.y - origin.y,
      });
    }
    front = windows.at(-1);
  });
  const sendPointer = (): void =>
    getChannel()?.send('pointer', { ...pointer, x: pointer.x - origin.x, y: pointer.y - origin.y });
  const throttledPointer = createThrottle(POINTER_INTERVAL_MS, sendPointer);

  const resizeObserver = new ResizeObserver(measure.request);
  resizeObserver.observe(stage);
  root.addEventListener('ds-arrange', measure.request, true);
  const teardowns = [
    measure.cancel,
    throttledPointer.cancel,
    () => resizeObserver.disconnect(),
    () => root.removeEventListener('ds-arrange', measure.request, true),
    registry.watchPointer((next) => {
      const buttonChanged = next.pressed !== pointer.pressed;
      pointer = next;
      if (buttonChanged) sendPointer();
      else throttledPointer.request();
      if (buttonChanged || next.pressed) measure.request();
    }),
    effect(() => {
      // These reads subscribe the effect to everything that moves a surface or restarts the scene's frame.
      void [instance.state.value, registry.fullscreenView.value, modals.value];
      for (const slug of getVisibleWindows(registry)) readWindowState(registry.prefs, slug);
      measure.request();
    }),
    registry.log.subscribe((log) => {
      const time = log.findLast(({ kind }) => kind === 'error')?.time ?? 0;
      // The quiet period stops a scene whose `onGlitch` throws from triggering itself endlessly.
      if (time > lastErrorTime + GLITCH_QUIET_PERIOD_MS) getChannel()?.send('glitch', null);
      lastErrorTime = time;
    }),
  ];
  return () => {
    for (const stop of teardowns) stop();
  };
}

function measureSurfaces(root: Element, origin: DOMRect): Surface[] {
  const surfaces = SURFACES.flatMap(([kind, selector]) =>
    [...root.querySelectorAll(selector)].map((element): Surface => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return { rect: { x: x - origin.x, y: y - origin.y, width, height }, face: 'top', kind };
    }),
  );
  const floor = { x: 0, y: origin.height - 1, width: origin.width, height: 1 };
  return [...surfaces.filter(({ rect }) => rect.width > 0), { rect: floor, face: 'top', kind: 'shell' }];
}

/** Runs `work` once, `delayMs` after the first of any number of requests. */
function createThrottle(delayMs: number, work: () => void): { request(): void; cancel(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    request(): void {
      timer ??= setTimeout(() => {
        timer = undefined;
        work();
      }, delayMs);
    },
    cancel: () => clearTimeout(timer),
  };
}
