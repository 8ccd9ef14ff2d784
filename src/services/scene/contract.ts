/** An edge that rain may land on, in the scene's own pixels. */
export type Surface = {
  rect: { x: number; y: number; width: number; height: number };
  face: 'top';
  kind: 'widget' | 'window' | 'dock' | 'shell';
};

/** What the desktop tells a scene's frame, by event. Points are in the scene's own pixels. */
export interface SceneMessages {
  'scene.pointer': { x: number; y: number; pressed: boolean };
  'scene.desktop': { covered: boolean; hasWindow: boolean; surfaces: Surface[] };
  /** A window came to the front here. */
  'scene.glance': { x: number; y: number };
  /** Something on the desktop failed. */
  'scene.glitch': null;
}
