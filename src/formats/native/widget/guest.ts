import { runScript } from '../../../sandbox/guest/scripts.ts';
import { mountWidget } from './mount.ts';

export default mountWidget(runScript);
