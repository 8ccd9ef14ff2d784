import { createApi } from './app/api.ts';
import type { Deskshop, DeskshopOptions, RegistryOptions } from './sdk/deskshop.ts';

export type { Json } from './common/json.ts';
export type { ManifestFile } from './formats/native/schema.ts';
export type {
  Live,
  Mount,
  OddWidgetContext,
  PortableMount,
  QueueMessage,
  SearchResult,
  Teardown,
  Theme,
  Unsubscribe,
  WidgetContext,
  WidgetSize,
  WidgetStorage,
} from './sdk/context.ts';
export type {
  Deskshop,
  DeskshopOptions,
  InstalledBundle,
  RegistryOptions,
  SandboxedMount,
} from './sdk/deskshop.ts';
export type { HostData } from './sdk/host-data.ts';
export type { Scene, SceneEnv } from './sdk/scene.ts';
export type {
  Social,
  SocialChat,
  SocialComment,
  SocialCommentTarget,
  SocialConversation,
  SocialEvent,
  SocialItem,
  SocialMessage,
  SocialNotification,
  SocialOwnProfile,
  SocialPage,
  SocialPerson,
  SocialPost,
  SocialProfile,
  SocialReactions,
} from './sdk/social.ts';

// Both functions load their code when called, so importing this module is cheap, and safe on a server.

/** Puts the desktop and its Shop in `element`, which must have a height. */
export function createDeskshop(element: Element | null, options: DeskshopOptions = {}): Deskshop {
  if (!(element instanceof HTMLElement)) throw new TypeError('createDeskshop needs an element to draw in.');
  return createApi(
    import('./app/start-desktop.tsx').then(({ startDeskshop }) => startDeskshop(element, options)),
  );
}

/** Keeps `window.desktopModeWidgets` filled with the installed widgets' mounts, and draws nothing. */
export function createRegistry(options: RegistryOptions = {}): Deskshop {
  return createApi(import('./app/start-headless.ts').then(({ startRegistry }) => startRegistry(options)));
}
