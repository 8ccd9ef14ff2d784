import { startDeskshop } from '../../app/start-desktop.tsx';
import { createChecker } from './check.ts';
import { followBuilds } from './dev.ts';

const { registry, api } = await startDeskshop(document.body);
Object.assign(window, { deskshop: api });

if (document.body.dataset.mode === 'dev') followBuilds(registry);
else window.deskshopChecker = createChecker(registry);
