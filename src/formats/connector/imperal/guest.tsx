import { mountView } from '../views/mount.tsx';
import { ExtensionWindow } from './window.tsx';

export default mountView(ExtensionWindow);
