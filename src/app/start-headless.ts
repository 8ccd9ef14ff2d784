import { describePermission } from '../bundle/permissions.ts';
import type { InstallerOptions, Prompts } from '../installer/types.ts';
import { openRegistry } from '../registry/registry.ts';
import type { RegistryOptions } from '../sdk/deskshop.ts';
import { openLink } from '../ui/open-link.ts';
import type { Opened } from './api.ts';

/** Opens the registry with no desktop and no Shop. */
export async function startRegistry(
  options: RegistryOptions & Pick<InstallerOptions, 'canInstall' | 'createBundleStore'>,
): Promise<Opened> {
  const { consent = confirmInstall, toast = logToast } = options;
  const prompts: Prompts = {
    consent: async ({ bundles }) =>
      consent(
        bundles.map(({ manifest: { name, version }, asks }) => ({
          name,
          version,
          asks: asks.map(describePermission),
        })),
      ),
    toast: (text, { from } = {}) => toast(text, from),
    async offerLink(label, url) {
      if (confirm(`${label} wants to open ${url}`)) openLink(url);
    },
  };
  const registry = await openRegistry({ ...options, prompts });
  return { registry, install: (file) => registry.install(file), stop: registry.close };
}

const confirmInstall: NonNullable<RegistryOptions['consent']> = (bundles) => {
  const lines = bundles.flatMap(({ name, version, asks }) => [
    `${name} ${version}`,
    ...asks.map((ask) => `• ${ask}`),
  ]);
  return confirm(['Install this, and run its JavaScript in a sandbox?', ...lines].join('\n'));
};

function logToast(text: string, from = 'Deskshop'): void {
  console.info('%s: %s', from, text);
}
