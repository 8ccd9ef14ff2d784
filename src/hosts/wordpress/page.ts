import { errorMessage } from '../../common/errors.ts';
import { createDeskshop } from '../../index.ts';
import { siteOptions } from './options.ts';
import type { SiteConfig } from './rest-client.ts';

/** Fills the Desktop page of wp-admin. */
export function start(element: HTMLElement, config: SiteConfig): void {
  const deskshop = createDeskshop(element, { ...siteOptions(config), catalogs: config.catalogs });
  Object.assign(window, { deskshop });
  deskshop.ready.catch((error) => {
    element.textContent = `Deskshop could not start: ${errorMessage(error)}`;
  });
}
