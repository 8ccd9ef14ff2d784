import { signal } from '@preact/signals';

/** As much of a registry as holds prefs and lists bundles of one type. */
export function fakeRegistry(type, slugs, initial = {}) {
  const values = signal(initial);
  const prefs = {
    get: (name) => values.value[name],
    set(name, value) {
      values.value = { ...values.peek(), [name]: value };
    },
  };
  const entries = signal(slugs.map((slug) => ({ manifest: { type, slug } })));
  return { prefs, runnable: entries, previewedScene: signal() };
}
