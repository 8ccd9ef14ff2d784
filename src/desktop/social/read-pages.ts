import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { SocialPage } from '../../sdk/social.ts';
import type { ServerClient } from '../../sync/types.ts';

/** Reads the first `count` items of one of the social service's lists. */
export async function readPages<Item extends { id: string }>(
  client: ServerClient,
  path: string,
  count: number,
): Promise<SocialPage<Item>> {
  // An item that is added meanwhile moves the next page, which then repeats one.
  const byId = new Map<string, Item>();
  let hasMore = true;
  for (let offset = 0; hasMore && offset < count; offset += SOCIAL_LIMITS.pageSize) {
    const limit = Math.min(SOCIAL_LIMITS.pageSize, count - offset);
    const url = `${path}${path.includes('?') ? '&' : '?'}limit=${limit}&offset=${offset}`;
    const page = await client.request<SocialPage<Item>>('GET', url);
    for (const item of page.items) byId.set(item.id, item);
    hasMore = page.hasMore;
  }
  return { items: [...byId.values()], hasMore };
}
