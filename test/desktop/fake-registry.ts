import { signal } from '@preact/signals';

/** Returns a minimal registry that holds preferences and lists bundles of one type. */
export function createFakeRegistry(type, slugs, initial = {}) {
  const values = signal(initial);
  const prefs = {
    get: (name) => values.value[name],
    set(name, value) {
      values.value = { ...values.peek(), [name]: value };
    },
  };
  const records = signal(slugs.map((slug) => ({ manifest: { type, slug } })));
  return { prefs, runnable: records, previewedScene: signal() };
}
