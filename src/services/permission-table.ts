import type { IconName } from '../ui/icon.tsx';

/** Permissions by the name that a manifest asks for, as a service's `permissions.ts` declares them. */
export type PermissionTable = Record<string, { description: string; icon?: IconName }>;
