import type { PortableMount } from 'deskshop';

/** Returns the id by which a chart tells cards apart. It is stored only by a host that gives cards no id. */
export function getSeriesId({ storage, cardId, ports }: Parameters<PortableMount>[1]): string | undefined {
  if (ports && !cardId && !storage.get('seriesId'))
    storage.set('seriesId', Math.random().toString(36).slice(2));
  return storage.get<string>('seriesId') ?? cardId;
}
