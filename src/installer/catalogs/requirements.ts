import { findUnmetRequirement } from '../../catalog/versions.ts';
import type { Installer } from '../types.ts';
import type { Offer } from './items.ts';

/** Returns why this user's account cannot use a bundle, if it cannot. */
export function findCapabilityProblem(
  installer: Installer,
  bundle: { capabilities: string[] },
): string | undefined {
  const missing = installer.findMissingCapabilities(bundle);
  return missing.length > 0 ? `It needs ${missing.join(', ')}, which your account lacks.` : undefined;
}

/** Returns why a bundle cannot do its work on this desktop, if it reads a WordPress site and there is none. */
export function findHostProblem(
  { hasWordPress }: Pick<Installer, 'hasWordPress'>,
  { routes }: { routes: string[] },
): string | undefined {
  return routes.length > 0 && !hasWordPress
    ? 'It reads from a WordPress site, so it works only on a desktop that is part of one.'
    : undefined;
}

/** Returns why this user cannot install an offer, if they cannot. */
export function findInstallProblem(installer: Installer, { row }: Offer): string | undefined {
  if (!installer.canInstall) return 'Your account may not install. Ask an administrator.';
  return (
    findUnmetRequirement(row) ?? findHostProblem(installer, row) ?? findCapabilityProblem(installer, row)
  );
}
