import { FunctionList } from './function-list.tsx';
import { mountView } from './mount.tsx';

export default mountView(FunctionList);
