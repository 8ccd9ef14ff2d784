import type { Need, Permission } from '../../bundle/permissions.ts';
import { describePermission } from '../../services/permissions.ts';
import { isAdministrator } from '../account/roles.ts';
import type { DesktopContext } from '../context.ts';
import { allowPrivateOrigins } from '../network/allow-origins.ts';
import { getIgnoredPermissions, setIgnoredPermissions } from './ignored-permissions.ts';

/** From this many origins on, they are offered together. */
const MIN_GROUP_SIZE = 3;

/** One thing that a bundle needs, or several origins that it needs in the same way. */
export interface Question {
  needs: Need[];
  /** A line that `text` completes. */
  lead: string;
  text: string;
  /** What else the user should know before accepting. */
  note?: string;
  acceptLabel: string;
  /** True if accepting only asks an administrator. */
  isRequest?: boolean;
  accept(needs: Need[]): Promise<void>;
  ignore(needs: Need[]): void;
}

export function getOrigin(need: Need): string {
  return need.slice(need.indexOf(':') + 1);
}

/** Returns what to ask the user next, if anything. Reactive. */
export function getQuestion(
  desktop: DesktopContext,
  bundle: { slug: string; label: string },
  denied: readonly Need[],
): Question | undefined {
  const ignored = getIgnoredPermissions(desktop.registry.prefs, bundle.slug);
  const open = denied.filter((need) => need !== 'page' && !ignored.includes(need));
  return createQuestion(desktop, bundle, open);
}

/** Returns the question about the first of these needs, even if the user has ignored it before. Reactive. */
export function createQuestion(
  desktop: DesktopContext,
  { slug, label }: { slug: string; label: string },
  open: readonly Need[],
): Question | undefined {
  const { prefs } = desktop.registry;
  const [first] = open;
  if (!first || first === 'page') return undefined;
  const kind = first.match(/^(network|private):/)?.[0];
  const similar = kind ? open.filter((need) => need.startsWith(kind)) : [];
  const needs = similar.length >= MIN_GROUP_SIZE ? similar : [first];
  const ignore = (chosen: Need[]): void =>
    setIgnoredPermissions(prefs, slug, [...getIgnoredPermissions(prefs, slug), ...chosen]);

  if (kind !== 'private:') {
    return {
      needs,
      lead:
        first === 'server-fetch'
          ? `${label} could not read a site. It may work if you let it`
          : `${label} was not allowed to`,
      text: needs.length > 1 ? `Connect to ${needs.length} sites` : describePermission(first as Permission),
      acceptLabel: 'Allow',
      accept: (chosen) => desktop.installer.setPermission(slug, chosen as Permission[], true),
      ignore,
    };
  }

  const client = desktop.server?.client.value;
  const role = client?.user.value?.role;
  if (!client || !role) return undefined;
  const common = {
    needs,
    lead: `${label} needs the server to`,
    text: `Reach ${needs.length > 1 ? `${needs.length} addresses` : getOrigin(first)} on its private network`,
    ignore,
  };
  if (isAdministrator(role)) {
    return {
      ...common,
      note: 'This applies to every account.',
      acceptLabel: 'Allow',
      accept: (chosen) => allowPrivateOrigins({ desktop, client }, chosen.map(getOrigin)),
    };
  }
  return {
    ...common,
    acceptLabel: 'Ask an administrator',
    isRequest: true,
    async accept(chosen) {
      for (const need of chosen)
        await client.request('POST', '/allowed-origins/requests', { origin: getOrigin(need) });
      ignore(chosen);
      desktop.toasts.show('Your request is waiting for an administrator, under Settings → Network.');
    },
  };
}
