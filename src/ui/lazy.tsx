import { signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';

/** Counts the components that were wanted and could not be fetched, so that the user can be told. */
export const failedLoads = signal(0);

type Lazy<Props> = ((props: Props) => JSX.Element | null) & {
  /** Fetches it ahead, on a sign that it will be wanted. */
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
      failedLoads.value++;
      reportError(error);
    });
    return null;
  }
  Component.preload = (): void => void fetchCode().catch(() => undefined);
  return Component;
}
