import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { failedLoadCount, lazy } from '../../ui/lazy.tsx';
import { modals } from '../../ui/modals.ts';
import type { DesktopContext } from '../context.ts';

const Picker = lazy(async () => (await import('./picker.tsx')).Picker);

/** Loads the picker, and keeps what is typed meanwhile for its search field. */
export function PickerLauncher({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const typedAhead = useRef('');
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const isLoading = modals.value.length === 0 && !failedLoadCount.value;
      if (!isLoading || event.key.length !== 1 || event.ctrlKey || event.metaKey) return;
      typedAhead.current += event.key;
      event.preventDefault();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return <Picker desktop={desktop} typedAhead={typedAhead} />;
}
