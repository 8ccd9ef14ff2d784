import { computed } from '@preact/signals';
import type { CodeManifest } from '../../bundle/bundle.ts';
import type { HostChannel } from '../../sandbox/contract.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import type { Appearance, InitData } from '../../sandbox/protocol.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import { getAppearance, getThemeColors } from './appearance.ts';
import { observeVisibility, onChange, onDirectionChange, refreshEvery } from './observers.ts';
import type { RuntimeContext } from './runtime-context.ts';
import type { Measurements } from './start-queue.ts';

interface UpdateTarget {
  manifest: CodeManifest;
  kind: WidgetContext['view'];
  container: HTMLElement;
  measured: Measurements;
  frame: HostChannel<FrameContract>;
  signal: AbortSignal;
  setScheme(scheme: string): void;
}

/**
 * Sends a frame each change of appearance, visibility and pointer tracking, and each refresh, until `signal` aborts.
 * Returns the values that it starts with.
 */
export function sendUpdates(
  runtime: RuntimeContext,
  target: UpdateTarget,
): Pick<InitData, 'appearance' | 'visible'> {
  const { manifest, kind, container, frame, signal, measured } = target;
  const isCovered = (): boolean => kind === 'card' && runtime.host.fullscreenView.value !== undefined;
  const visible = observeVisibility(container, measured.onScreen, isCovered, signal);
  const colors = computed(() => getThemeColors(runtime.theme));
  function updateAppearance(knownDirection?: string): Appearance {
    const direction = knownDirection || getComputedStyle(container).direction;
    const appearance = getAppearance(manifest, kind, runtime.theme.mode.peek(), direction, colors.peek());
    target.setScheme(appearance.scheme);
    return appearance;
  }
  const sendAppearance = (): void => frame.send('appearance', updateAppearance());

  onDirectionChange(sendAppearance, signal);
  onChange(
    computed(() => JSON.stringify([runtime.theme.mode.value, colors.value])),
    sendAppearance,
    signal,
  );
  onChange(visible, (value) => frame.send('visible', value), signal);
  onChange(runtime.pointer.isTracking, (value) => frame.send('trackPointer', value), signal);
  if (runtime.pointer.isTracking.peek()) frame.send('trackPointer', true);
  if (manifest.refreshInterval)
    refreshEvery(manifest.refreshInterval, visible, () => frame.send('refresh'), signal);
  // A `dir` may have changed since the measurement. Unlike a computed style, `:dir()` is read without a style pass.
  const isCurrent = container.matches(':dir(rtl)') === (measured.direction === 'rtl');
  return {
    appearance: updateAppearance(isCurrent ? measured.direction : undefined),
    visible: visible.peek(),
  };
}
