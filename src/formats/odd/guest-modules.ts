import { importModule, isModule, mapModules } from '../../sandbox/guest/modules.ts';
import { readText, runScript } from '../../sandbox/guest/scripts.ts';
import { mountWidget } from './guest-mount.ts';

/** For a widget that is a module, or that imports one. */
export default mountWidget(async (guest, path) => {
  await mapModules(guest);
  if (!isModule(await readText(guest, path))) return runScript(guest, path);
  const exported = await importModule(guest, path);
  return [exported.mount, exported.default].find((value) => typeof value === 'function');
});
