import type { GetGuestScripts } from '../format.ts';

/** Each kind draws its own views. A connector that has none gets the list of its functions. */
function loadScript(kind: unknown): Promise<{ default: string }> {
  if (kind === 'mcp') return import('./mcp/guest.tsx?guest');
  if (kind === 'limacharlie') return import('./limacharlie/guest.tsx?guest');
  if (kind === 'imperal') return import('./imperal/guest.tsx?guest');
  return import('./views/guest.tsx?guest');
}

const getGuestScripts: GetGuestScripts = async ({ extra }) => {
  const { kind, hasViews } = Object(extra);
  return [(await loadScript(hasViews && kind)).default];
};

export default getGuestScripts;
