import type { JSX } from 'preact';
import { Empty } from '../components.tsx';
import { lazyPage } from '../lazy-page.tsx';
import type { Shop } from '../shop.ts';
import { ExtensionsPage } from './extensions-page.tsx';

const ReviewPage = lazyPage(async () => (await import('./review/review-page.tsx')).ReviewPage);

/** The Shop's pages whose content is on the server. */
export function ServerPage({ shop }: { shop: Shop }): JSX.Element {
  const client = shop.server?.client.value;
  if (!client?.user.value || client.status.value.state === 'expired') {
    return (
      <Empty icon="globe" title="Sign in first">
        Extensions are kept in your account. Sign in under Settings → Account.
      </Empty>
    );
  }
  const Page = shop.route.value.page === 'review' ? ReviewPage : ExtensionsPage;
  return <Page shop={shop} client={client} />;
}
