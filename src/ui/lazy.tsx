import { signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';

/** Counts failed loads of components that were being rendered. The toast list reports them to the user. */
export const failedLoadCount = signal(0);

type Lazy<Props> = ((props: Props) => JSX.Element | null) & {
  /** Loads the component's code before it is rendered, for example on hover. */
  preload(): void;
};

/** A component whose code loads when it is first rendered. A failed load is tried again at the next render. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>): Lazy<Props> {
  const loaded = signal<ComponentType<Props>>();
  const fetchCode = async (): Promise<void> => {
    loaded.value = await load();
  };
  function Component(props: Props): JSX.Element | null {
    const Loaded = loaded.value;
    if (Loaded) return <Loaded {...props} />;
    fetchCode().catch((error: unknown) => {
      failedLoadCount.value++;
      reportError(error);
    });
    return null;
  }
  Component.preload = (): void => void fetchCode().catch(() => undefined);
  return Component;
}
