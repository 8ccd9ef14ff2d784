import { importModule, isModule, mapModules, rewriteModule } from '../../../sandbox/guest/modules.ts';
import { readText, runScript } from '../../../sandbox/guest/scripts.ts';
import { mountWidget } from './mount.ts';

/** For a widget that is a module, or that imports one. */
export default mountWidget(async (guest, path) => {
  await mapModules(guest);
  const source = await readText(guest, path);
  if (!isModule(source)) return runScript(guest, path, rewriteModule(guest, source, path));
  const exported = await importModule(guest, path);
  return [exported.mount, exported.default].find((value) => typeof value === 'function');
});
