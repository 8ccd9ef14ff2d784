import type { Contract } from '../../sandbox/contract.ts';

/** An edge that rain may land on, in the scene's own pixels. */
export type Surface = {
  rect: { x: number; y: number; width: number; height: number };
  face: 'top';
  kind: 'widget' | 'window' | 'dock' | 'shell';
};

/** What the desktop sends to a scene's frame. Points are in the scene's own pixels. */
export interface SceneContract extends Contract {
  name: 'scene';
  events: {
    pointer: { x: number; y: number; pressed: boolean };
    desktop: { covered: boolean; hasWindow: boolean; surfaces: Surface[] };
    /** A window came to the front here. */
    glance: { x: number; y: number };
    /** Something on the desktop failed. */
    glitch: null;
  };
}
