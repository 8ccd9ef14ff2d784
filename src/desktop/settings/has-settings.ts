import type { CodeManifest } from '../../bundle/bundle.ts';

export function hasSettings({ settings, views }: CodeManifest): boolean {
  return Boolean(settings?.fields.length) || views.some((view) => view.kind === 'settings');
}
