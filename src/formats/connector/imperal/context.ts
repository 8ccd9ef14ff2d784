import { type ComponentType, createContext } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import type { Json } from '../../../common/json.ts';
import type { Icons } from '../../../protocol/imperal.ts';
import type { ActionOptions, Controller } from './controller.ts';
import type { Drafts } from './drafts.ts';
import type { Panel } from './panel.ts';
import type { TreeIndex, UiNode } from './tree.ts';

export type NodeComponent = ComponentType<UiNode & { node: UiNode }>;

/** What every node of one tree shares. */
export interface Tree {
  controller: Controller;
  panel?: Panel;
  components: Record<string, NodeComponent>;
  icons: Icons;
  drafts: Drafts;
  index: TreeIndex;
}

export const TreeContext = createContext<Tree | undefined>(undefined);

export function useTree(): Tree {
  const tree = useContext(TreeContext);
  if (!tree) throw new Error('A node is drawn only inside a TreeView.');
  return tree;
}

interface Action {
  /** Does nothing while the previous one is running, so that a double click does not save twice. */
  run(action: Json | undefined, options?: ActionOptions): Promise<boolean>;
  isBusy: boolean;
}

export function useAction(): Action {
  const { controller, panel } = useTree();
  const [isBusy, setBusy] = useState(false);
  const isRunning = useRef(false);
  return {
    isBusy,
    async run(action, options) {
      if (!action || isRunning.current) return false;
      isRunning.current = true;
      setBusy(true);
      try {
        return await controller.run(action, { ...options, from: panel });
      } finally {
        isRunning.current = false;
        setBusy(false);
      }
    },
  };
}
