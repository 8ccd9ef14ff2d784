import { installFromDebian } from '../../scripts/debian.ts';
import { listMissingForWebKit } from '../../scripts/system-packages.ts';

export default function installWebKit() {
  const missing = listMissingForWebKit();
  if (missing.length > 0 && !installFromDebian('--no-install-recommends', ...missing)) {
    throw new Error(`These tests need Debian or Ubuntu, with these packages: ${missing.join(' ')}`);
  }
}
