import type { CodeManifest } from '../../bundle/bundle.ts';

export function hasSettingsDialog({ settings, views }: CodeManifest): boolean {
  return Boolean(settings?.fields.length) || views.some((view) => view.kind === 'settings');
}
