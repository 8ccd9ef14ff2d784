// A list that is read page by page and kept up to date by events.
import type { SocialEvent, SocialPage } from 'deskshop';

type PageOptions = { limit: number; before?: number };

const PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 100;
/** Beyond this many items, those at the far end are dropped, and read again when they are wanted. */
const MAX_ITEMS = 200;

export class Timeline<Item extends { id: string; position: number }> {
  /** Newest first. */
  items: Item[] = [];
  isLoaded = false;
  hasOlder = false;
  /** The newest items were dropped. `load` returns to them. */
  hasNewer = false;
  private readonly fetchPage: (options: PageOptions) => Promise<SocialPage<Item>>;
  /** For each request under way, the changes since it began. Its reply may be older than they are. */
  private readonly missed = new Set<(() => void)[]>();
  private loadCount = 0;

  constructor(fetchPage: (options: PageOptions) => Promise<SocialPage<Item>>) {
    this.fetchPage = fetchPage;
  }

  /** Reads the newest items, as many as were shown. */
  load(): Promise<void> {
    this.loadCount++;
    const limit = Math.min(MAX_PAGE_SIZE, Math.max(PAGE_SIZE, this.items.length));
    return this.read({ limit }, (items) => {
      this.items = items;
      this.hasNewer = false;
      this.isLoaded = true;
    });
  }

  async loadOlder(): Promise<void> {
    if (this.missed.size > 0) return;
    await this.read({ limit: PAGE_SIZE, before: this.items.at(-1)?.position }, (items) => {
      const all = [...this.items, ...items.filter(({ id }) => !this.find(id))];
      this.hasNewer ||= all.length > MAX_ITEMS;
      this.items = all.slice(-MAX_ITEMS);
    });
  }

  find(id: string | null | undefined): Item | undefined {
    return this.items.find((item) => item.id === id);
  }

  /** An item that is there already stays as it is. `keepsOldest` is for a user who is reading those. */
  add(item: Item, keepsOldest = false): void {
    this.change(() => {
      if (this.find(item.id)) return;
      this.hasNewer ||= keepsOldest && this.items.length >= MAX_ITEMS;
      if (this.hasNewer) return;
      this.hasOlder ||= this.items.length >= MAX_ITEMS;
      this.items = [item, ...this.items].sort((a, b) => b.position - a.position).slice(0, MAX_ITEMS);
    });
  }

  update(id: string, changes: object): void {
    this.change(() => {
      this.items = this.items.map((item) => (item.id === id ? { ...item, ...changes } : item));
    });
  }

  remove(id: string): void {
    this.change(() => {
      this.items = this.items.filter((item) => item.id !== id);
    });
  }

  /** Applies reactions and deletions. */
  onEvent(event: SocialEvent): void {
    if (event.type === 'reactions') this.update(event.item.id, { reactions: event.reactions });
    if (event.type === 'deleted') this.remove(event.item.id);
  }

  private change(apply: () => void): void {
    apply();
    for (const changes of this.missed) changes.push(apply);
  }

  private async read(options: PageOptions, accept: (items: Item[]) => void): Promise<void> {
    const { loadCount } = this;
    const changes: (() => void)[] = [];
    this.missed.add(changes);
    const page = await this.fetchPage(options).finally(() => this.missed.delete(changes));
    if (loadCount !== this.loadCount) return;
    accept(page.items);
    this.hasOlder = page.hasMore;
    for (const apply of changes) apply();
  }
}
