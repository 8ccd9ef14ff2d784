import { describeHandover } from '../installer/describe-handover.ts';
import type { Prompts } from '../installer/types.ts';
import type { RegistryOptions } from '../sdk/deskshop.ts';
import { describePermission } from '../services/permissions.ts';
import { openLink } from '../ui/open-link.ts';
import type { StartedDeskshop } from './api.ts';
import { openCore } from './core.ts';

/** Opens the registry with no desktop and no Shop. */
export async function startRegistry(options: RegistryOptions): Promise<StartedDeskshop> {
  const { consent = confirmInstall, toast = logToast } = options;
  const prompts: Prompts = {
    consent: async ({ bundles }) =>
      Boolean(
        await consent(
          bundles.map(({ manifest: { name, version }, asks, handover, role }) => ({
            name,
            version,
            asks: [
              ...asks.map(describePermission),
              ...(handover ? describeHandover(handover) : []),
              ...(role ? [role] : []),
            ],
          })),
        ),
      ),
    toast: (text, { from } = {}) => toast(text, from),
    async offerLink(label, url) {
      if (confirm(`${label} wants to open ${url}`)) openLink(url);
    },
  };
  const { installer, registry, close } = await openCore(options, prompts);
  return {
    installer,
    registry,
    toast: prompts.toast,
    install: (file) => installer.install(file),
    stop: close,
  };
}

const confirmInstall: NonNullable<RegistryOptions['consent']> = (bundles) => {
  const lines = bundles.flatMap(({ name, version, asks }) => [
    `${name} ${version}`,
    ...asks.map((permission) => `• ${permission}`),
  ]);
  return confirm(['Install this, and run its code (JavaScript) in a protected space?', ...lines].join('\n'));
};

function logToast(text: string, from = 'Deskshop'): void {
  console.info('%s: %s', from, text);
}
