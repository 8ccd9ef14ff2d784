import { useEffect, useRef } from 'preact/hooks';
import type { AccountProps } from '../account/types.ts';
import { getTargetLabel, toTarget } from './labels.ts';

/** Tells the user once, in one tab, about conflicts that are new to this browser. It draws nothing itself. */
export function ConflictToasts({ desktop, client }: AccountProps): null {
  const conflicts = client.conflicts.value;
  const toastId = useRef<number | undefined>(undefined);
  const isReviewing = desktop.serverDialog.value?.kind === 'history';
  // The toast has done its job once History opens, or once no conflict is left and this is no longer rendered.
  useEffect(
    () => () => {
      if (toastId.current) desktop.toasts.dismiss(toastId.current);
    },
    [isReviewing],
  );
  useEffect(() => {
    function announce(): void {
      const { prefs } = desktop.registry;
      const announced = prefs.get('announcedConflicts');
      const unannounced = conflicts.filter(({ id }) => !(Array.isArray(announced) && announced.includes(id)));
      const [newest] = unannounced;
      if (!newest || document.hidden) return;
      prefs.set(
        'announcedConflicts',
        conflicts.map(({ id }) => id),
      );

      const target = toTarget(newest);
      const labels = new Set(unannounced.map((entry) => getTargetLabel(desktop, toTarget(entry))));
      const subject = labels.size > 2 ? `${labels.size} widgets` : [...labels].join(' and ');
      const run = (): void => {
        desktop.serverDialog.value = { kind: 'history', ...target };
      };
      desktop.toasts.show(`${subject} changed on two devices at once. Both versions are kept.`, {
        action: { label: 'Review', run },
      });
      toastId.current = desktop.toasts.list.peek().at(-1)?.id;
    }
    announce();
    document.addEventListener('visibilitychange', announce);
    return () => document.removeEventListener('visibilitychange', announce);
  }, [conflicts]);
  return null;
}
