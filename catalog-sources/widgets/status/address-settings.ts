/**
 * Gives a widget its settings on any host. A widget's folder is self-contained, so each widget that needs this file
 * has an identical copy.
 */
import type { PortableMount } from 'deskshop';
import type { Store } from './storage.ts';

export interface AddressSettings {
  get(): Record<string, unknown>;
  open(): void;
  stop(): void;
}

/**
 * Returns the desktop's settings. ODD has no settings form, so there the user is asked for addresses alone, and
 * `toSettings` turns them into the form's values.
 */
export function openAddressSettings(
  { settings }: Parameters<PortableMount>[1],
  store: Store,
  options: { question: string; toSettings(urls: string[]): Record<string, unknown>; onChange(): void },
): AddressSettings {
  if (settings)
    return { get: settings.get, open: () => settings.open(), stop: settings.onChange(options.onChange) };
  const readUrls = () => store.get<{ urls: string[] }>('addresses')?.urls ?? [];

  function ask(question: string, text: string): void {
    const answer = prompt(question, text);
    if (answer === null) return;
    const urls = answer.split(/\s+/).filter(Boolean);
    const invalid = urls.find((url) => !/^https?:\/\//i.test(url) || !URL.canParse(url));
    if (invalid) ask(`“${invalid}” is not an address that starts with http:// or https://.`, answer);
    else if (store.set('addresses', { urls })) options.onChange();
  }

  return {
    get: () => options.toSettings(readUrls()),
    open: () => ask(options.question, readUrls().join(' ')),
    stop() {},
  };
}
