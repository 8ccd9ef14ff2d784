import { createApi } from '../../app/api.ts';
import { startDeskshop } from '../../app/start-desktop.tsx';
import { createChecker } from './check.ts';
import { followBuilds } from './dev.ts';

const opened = await startDeskshop(document.body);
Object.assign(window, { deskshop: createApi(Promise.resolve(opened)) });

if (document.body.dataset.mode === 'dev') followBuilds(opened);
else window.deskshopChecker = createChecker(opened);
