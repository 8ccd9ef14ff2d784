import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import type { IconName } from '../../ui/icon.tsx';

export type Action = {
  title: string;
  /** A second line, under the title. */
  detail?: string;
  /** Shows the action's source, so that a bundle's command cannot impersonate one of the desktop's. */
  group: string;
  /** Extra words that the search matches. */
  keywords?: string;
  /** Pass an installed bundle's manifest to show that bundle's own icon. */
  icon: IconName | { slug: string; dashicon?: string };
  /** Hides the action until the user types a query. */
  searchOnly?: boolean;
} & (
  | { run(): void }
  // Browsers allow a new tab or a copy only during the press, so this does not wait for the palette to close.
  | { runNow(): void }
  | { manifest: CodeManifest; command: Command }
);
