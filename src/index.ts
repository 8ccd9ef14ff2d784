import { createApi } from './embed/api.ts';
import type { Deskshop, DeskshopOptions, RegistryOptions } from './embed/types.ts';

export type { Json } from './bundle/bundle.ts';
export type {
  Live,
  Mount,
  OddWidgetContext,
  PortableMount,
  QueueMessage,
  Teardown,
  Theme,
  Unsubscribe,
  WidgetContext,
  WidgetSize,
  WidgetStorage,
} from './bundle/context.ts';
export type {
  Deskshop,
  DeskshopOptions,
  InstalledBundle,
  RegistryOptions,
  SandboxedMount,
} from './embed/types.ts';
export type { Scene, SceneEnv } from './formats/odd/scene/scene.ts';
export type { ManifestFile } from './formats/odd/schema.ts';
export type { HostData } from './services/host-data.ts';

// Both load their code when called, so importing this module is cheap, and safe on a server.

/** Puts the desktop and its Shop in `element`, which must have a height. */
export function createDeskshop(element: Element | null, options: DeskshopOptions = {}): Deskshop {
  if (!(element instanceof HTMLElement)) throw new TypeError('createDeskshop needs an element to draw in.');
  return createApi(import('./app.tsx').then(({ startDeskshop }) => startDeskshop(element, options)));
}

/** Keeps `window.desktopModeWidgets` filled with the installed widgets' mounts, and draws nothing. */
export function createRegistry(options: RegistryOptions = {}): Deskshop {
  return createApi(import('./headless.ts').then(({ startRegistry }) => startRegistry(options)));
}
