import { computed, effect, untracked } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { APPLIED_PREFS } from './applied-prefs.ts';
import type { DesktopContract, DesktopSnapshot } from './contract.ts';
import { readShuffle } from './prefs.ts';

/** Returns what a frame may see of the desktop, and sends it each change for as long as it runs. */
export function watchDesktop(host: ServiceHost, caller: Caller): DesktopSnapshot {
  const channel = caller.channel<DesktopContract>('desktop');
  // As text, the snapshot compares equal after a change that does not affect it.
  const json = computed(() => JSON.stringify(takeSnapshot(host, caller)));
  let sent = json.peek();
  const stop = effect(() => {
    if (json.value === sent) return;
    sent = json.value;
    untracked(() => channel.send('changed', JSON.parse(sent)));
  });
  onAbort(caller.signal, stop);
  return JSON.parse(sent);
}

function takeSnapshot({ runnable, prefs }: ServiceHost, caller: Caller): DesktopSnapshot {
  const mayChange = caller.has('desktop');
  const seesWidgets = mayChange || caller.has('installed');
  const installed = runnable.value
    .filter(({ manifest }) => seesWidgets || manifest.type !== 'widget' || manifest.slug === caller.slug)
    .map(({ manifest }) => {
      const { type, id, slug, name, label, description, category, tags } = manifest;
      return { type, id, slug, name, label, description, category, tags };
    });
  function getAppliedSlug(type: keyof typeof APPLIED_PREFS): string {
    const slug = prefs.get(APPLIED_PREFS[type]);
    return installed.find((bundle) => bundle.type === type && bundle.slug === slug)?.slug ?? '';
  }
  return {
    mayChange,
    installed,
    scene: getAppliedSlug('scene'),
    iconSet: getAppliedSlug('icon-set'),
    cursorSet: getAppliedSlug('cursor-set'),
    shuffle: readShuffle(prefs.get('shuffle')),
  };
}
