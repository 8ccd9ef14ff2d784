import type { Profile } from '../../protocol/social.ts';
import type { SocialPage } from '../../sdk/social.ts';
import type { ServerClient } from '../../sync/types.ts';
import { type Resource, useResource } from '../../ui/use-resource.ts';
import { readPages } from './read-pages.ts';

/** Loads the first `count` people on the server whose name matches. An empty query matches everyone. */
export function usePeopleSearch(
  client: ServerClient,
  query: string,
  count: number,
): Resource<SocialPage<Profile>> {
  const path = `/social/people?${new URLSearchParams({ query: query.trim() })}`;
  return useResource(() => readPages<Profile>(client, path, count), [path]);
}
