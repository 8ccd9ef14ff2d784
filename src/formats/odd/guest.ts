import { runScript } from '../../sandbox/guest/scripts.ts';
import { mountWidget } from './guest-mount.ts';

export default mountWidget(runScript);
