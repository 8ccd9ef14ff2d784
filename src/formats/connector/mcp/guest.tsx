import { mountView } from '../views/mount.tsx';
import { AppCard } from './app-card.tsx';

export default mountView(AppCard);
