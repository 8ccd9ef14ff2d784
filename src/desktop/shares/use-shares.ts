import { useEffect } from 'preact/hooks';
import type { ShareList } from '../../protocol/shares.ts';
import { getShareStore, type ShareStore } from '../../sync/shares.ts';
import type { ServerClient } from '../../sync/types.ts';
import type { Resource } from '../../ui/use-resource.ts';

/** Returns the account's shares, and loads them again on mount and when the server is back. */
export function useShares(client: ServerClient): Resource<ShareList> & Pick<ShareStore, 'change'> {
  const { state, reload, change } = getShareStore(client);
  useEffect(() => void reload(), [reload, client.status.value.state === 'offline']);
  return { ...state.value, reload, change };
}
