import { effect } from '@preact/signals';
import type { Instance, Registry } from '../../registry/types.ts';
import type { HostChannel } from '../../sandbox/contract.ts';
import type { SceneContract, Surface } from '../../services/scene/contract.ts';
import { modals } from '../../ui/modals.ts';
import { shownWindows, storedPlace } from '../apps/window-state.ts';

const SURFACES = [
  ['widget', '[data-widget-id]'],
  ['window', '.ds-window:not([inert])'],
  ['dock', '.ds-dock'],
] as const;

/** The least time between two measurements of the desktop, and two reports of the pointer, in milliseconds. */
const MEASURE_EVERY = 200;
const POINT_EVERY = 40;

/** Keeps a running scene told of the pointer and of what lies on the desktop. Returns the teardown. */
export function informScene(registry: Registry, instance: Instance, stage: HTMLElement): () => void {
  const root = stage.closest('.ds-root') ?? stage;
  const channel = (): HostChannel<SceneContract> | undefined => instance.channel<SceneContract>('scene');
  let origin = stage.getBoundingClientRect();
  let pointer = { x: 0, y: 0, pressed: false };
  let front: string | undefined;
  let lastError = 0;

  const measure = throttled(MEASURE_EVERY, () => {
    origin = stage.getBoundingClientRect();
    const windows = shownWindows(registry);
    const surfaces = measureSurfaces(root, origin);
    const covered =
      modals.value.length > 0 ||
      registry.fullscreenView.value !== undefined ||
      windows.some((slug) => storedPlace(registry.prefs, slug)?.maximized);
    channel()?.send('desktop', { covered, hasWindow: windows.length > 0, surfaces });
    const raised = root.querySelector('.ds-window[data-front]')?.getBoundingClientRect();
    if (raised && windows.at(-1) !== front) {
      channel()?.send('glance', { x: raised.x + raised.width / 2 - origin.x, y: raised.y - origin.y });
    }
    front = windows.at(-1);
  });
  const point = (): void =>
    channel()?.send('pointer', { ...pointer, x: pointer.x - origin.x, y: pointer.y - origin.y });
  const pointSoon = throttled(POINT_EVERY, point);

  const resizes = new ResizeObserver(measure.request);
  resizes.observe(stage);
  root.addEventListener('ds-arrange', measure.request, true);
  const stops = [
    measure.cancel,
    pointSoon.cancel,
    () => resizes.disconnect(),
    () => root.removeEventListener('ds-arrange', measure.request, true),
    registry.watchPointer((next) => {
      const clicked = next.pressed !== pointer.pressed;
      pointer = next;
      if (clicked) point();
      else pointSoon.request();
      if (clicked || next.pressed) measure.request();
    }),
    effect(() => {
      // Reading them subscribes to everything that moves a surface, or that gives the scene a new frame.
      void [instance.state.value, registry.fullscreenView.value, modals.value];
      for (const slug of shownWindows(registry)) storedPlace(registry.prefs, slug);
      measure.request();
    }),
    registry.log.subscribe((log) => {
      const time = log.findLast(({ kind }) => kind === 'error')?.time ?? 0;
      // A scene whose own `onGlitch` throws must not set itself off for ever.
      if (time > lastError + 5000) channel()?.send('glitch', null);
      lastError = time;
    }),
  ];
  return () => {
    for (const stop of stops) stop();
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

/** Runs `work` once, `delay` after the first of any number of requests. */
function throttled(delay: number, work: () => void): { request(): void; cancel(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    request(): void {
      timer ??= setTimeout(() => {
        timer = undefined;
        work();
      }, delay);
    },
    cancel: () => clearTimeout(timer),
  };
}
