import type { JSX } from 'preact';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import { Button } from '../../ui/controls.tsx';
import { formatBytes } from '../../ui/format.ts';
import { LoadStatus } from '../../ui/load-status.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { offerLink, openLink } from '../../ui/open-link.ts';
import { useResource } from '../../ui/use-resource.ts';
import { joinDetails } from '../labels.ts';
import type { DetailProps } from './types.ts';

const MAX_SHOWN_LENGTH = 200_000;

/** Shows an artifact as text or inert Markdown, so that nothing in it runs. */
export function ArtifactDetail({ shop, client, extension: { id, updated_at } }: DetailProps): JSX.Element {
  const artifact = useResource(
    () => client.request<ExtensionOf<'artifact'>>('GET', `/extensions/${id}`),
    [updated_at],
  );
  if (!artifact.value) return <LoadStatus resource={artifact} />;
  const { content, url, mime_type = 'text/plain' } = artifact.value.definition;
  const shown = content?.slice(0, MAX_SHOWN_LENGTH);
  return (
    <section class="ds-shop-panel ds-extension-artifact" aria-label="Content">
      <header>
        <p class="ds-shop-small-print">
          {joinDetails(mime_type, content !== undefined && formatBytes(new Blob([content]).size))}
        </p>
        {url && (
          <Button small icon="external" onClick={() => openLink(url)}>
            Open at {new URL(url).host}
          </Button>
        )}
        {content !== undefined && (
          <a class="ds-button ds-button-small" href={client.getUrl(`/extensions/${id}/download`)} download>
            Download
          </a>
        )}
      </header>
      {shown &&
        (mime_type.startsWith('text/markdown') ? (
          <Markdown text={shown} onLink={(link) => offerLink(shop.toasts, link)} />
        ) : (
          <pre>{shown}</pre>
        ))}
      {shown !== content && <p>It goes on. Download it to see the rest.</p>}
      {!content && !url && <p>It is empty.</p>}
    </section>
  );
}
