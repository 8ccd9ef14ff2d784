// The bundle that the server makes of an app, or of a widget that has no files.
import type { ChartDefinition, WidgetDefinition } from './apps.ts';

export const EXTENSION_FILE = 'deskshop-extension.json';
export const EXTENSION_FORMAT = 1;
/** The page of an app that has code. Its other files are beside it. */
export const APP_ENTRY = 'app/index.html';

export type ExtensionView =
  | { kind: 'card'; widget: WidgetDefinition }
  | { kind: 'markdown'; text: string }
  | { kind: 'chart'; chart: ChartDefinition }
  | { kind: 'page'; hasDevServer: boolean };

export interface ExtensionFile {
  format: number;
  slug: string;
  title: string;
  description: string;
  network: string[];
  view: ExtensionView;
}

export const hasDevServer = (subtype: unknown): boolean =>
  subtype === 'interactive' || subtype === 'fullstack';

/** It comes from the id, so that an extension keeps its cards and data when it is renamed. */
export const getOwnSlug = (extensionId: string): string => `extension-${extensionId.slice(-12)}`;

export const getBundlePath = (extensionId: string): string => `/extensions/${extensionId}/bundle`;

/** An extension's bundle is installed with its own address as its catalog. This returns the extension's id. */
export function findExtensionId(catalog: string | undefined): string | undefined {
  return catalog?.match(/\/api\/v1\/extensions\/(ext_\w+)\/bundle$/)?.[1];
}
