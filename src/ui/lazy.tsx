import { signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';

/** A component whose code loads when it is first rendered. A failed load is tried again at the next render. */
export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): (props: Props) => JSX.Element | null {
  const loaded = signal<ComponentType<Props>>();
  return (props) => {
    const Loaded = loaded.value;
    if (Loaded) return <Loaded {...props} />;
    load().then((component) => {
      loaded.value = component;
    }, reportError);
    return null;
  };
}
