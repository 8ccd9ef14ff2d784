import type { Files, View } from '../../bundle/bundle.ts';
import { findPath } from '../../bundle/paths.ts';
import { DeskshopError } from '../../common/errors.ts';
import { ENTRY, PAGE, resolveDeclaredFile } from '../manifest-file.ts';
import { type Deeplink, type Extra, toViewName } from './extra.ts';
import type { Extension } from './schema.ts';

interface Page {
  viewId: string;
  title: string;
  entry: string;
}

export interface Views extends Pick<Extra, 'barItems'> {
  /** The main view for the app's window. */
  window?: Page;
  pages: Page[];
  views: View[];
}

function resolvePage(files: Files, id: string, webviewUrl: string, field: string): string {
  // The id holds a slash, so `URL` cannot parse this.
  const path = webviewUrl
    .replace(`chaton-extension://${id}/`, '')
    .replace(/^chaton-extension:\/\/(@[^/]+\/)?[^/]+\//, '');
  if (/^(dist|build)\//.test(path) && !findPath(files, path)) {
    const message = `${field} names ${path}, which is not in the bundle. Build the extension, then zip it.`;
    throw new DeskshopError('missing_entry', message);
  }
  return resolveDeclaredFile(files, path, { ...ENTRY, ...PAGE, field });
}

/** The main view that the menu opens is the window. The others are fullscreen, or sit in the top bar. */
export function readViews({ id, name, ui = {} }: Extension, files: Files, fileName: string): Views {
  const { mainViews = [], menuItems = [], topbarItems = [] } = ui;
  const pages = mainViews.map(({ viewId, title = name, webviewUrl }, index): Page => {
    const entry = resolvePage(files, id, webviewUrl, `${fileName}: "ui.mainViews[${index}].webviewUrl"`);
    return { viewId, title, entry };
  });
  const inMenu = (page: Page): boolean => menuItems.some((item) => item.openMainView === page.viewId);
  const fullSize = pages.filter(
    (page) => inMenu(page) || !topbarItems.some((item) => item.widget?.viewId === page.viewId),
  );
  const window = fullSize.find(inMenu) ?? fullSize[0];
  const views = fullSize
    .filter((page) => page !== window)
    .map(
      ({ viewId, title, entry }): View => ({ name: toViewName(viewId), kind: 'fullscreen', title, entry }),
    );

  const barItems: Extra['barItems'] = {};
  for (const { id: itemId, label = name, widget, openMainView, deeplink } of topbarItems) {
    const link = (deeplink ?? (openMainView && { viewId: openMainView })) as Deeplink | undefined;
    const viewId = widget?.viewId ?? link?.viewId;
    if (viewId === undefined) continue;
    const page = pages.find((each) => each.viewId === viewId);
    if (!page) {
      const message = `${fileName}: the top-bar item "${itemId}" names the view "${viewId}". Add it to "ui.mainViews".`;
      throw new DeskshopError('invalid_manifest', message);
    }
    const view: View = { name: `bar:${itemId}`, kind: 'bar', title: label };
    const width = widget ? (widget.width ?? widget.minWidth ?? 120) : Math.min(200, 28 + label.length * 7);
    views.push({ ...view, width, ...(widget && { entry: page.entry }) });
    barItems[view.name] = { id: itemId, label, ...(!widget && { link }) };
  }
  return { window, pages, views, barItems };
}
