import { startDeskshop } from '../app.tsx';
import { createBench } from './bench.ts';
import { followBuilds } from './dev.ts';

const element = document.getElementById('deskshop') as HTMLElement;
const { registry } = await startDeskshop(element, { catalogs: [] });

if (element.dataset.mode === 'dev') followBuilds(registry);
else window.deskshopBench = createBench(registry);
