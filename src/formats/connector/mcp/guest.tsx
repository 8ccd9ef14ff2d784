import { FunctionList } from '../views/function-list.tsx';
import { mountView } from '../views/mount.tsx';

export default mountView(FunctionList);
