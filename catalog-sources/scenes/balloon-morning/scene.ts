import type { Scene, SceneEnv } from 'deskshop';

type Container = InstanceType<SceneEnv['PIXI']['Container']>;

interface Balloon {
  shape: Container;
  x: number;
  y: number;
  /** Nearer balloons are larger and faster, and move further with the pointer. */
  nearness: number;
}

interface State {
  world: Container;
  balloons: Balloon[];
  time: number;
  /** How hard the burners are firing, and how far that has lifted the balloons. */
  burn: number;
  lift: number;
}

declare const __odd: { scenes: Record<string, Scene<State>> };
declare const odd: { sceneMap: Record<string, { wallpaperUrl: string }> };

/** All positions are in pixels of the wallpaper image. */
const WIDTH = 1920;
const HEIGHT = 1080;
const OFFSCREEN_MARGIN = 200;

/** The balloons are listed in drawing order, farthest first. */
const BALLOONS: [x: number, y: number, nearness: number, stripe: string, cloth: string][] = [
  [1230, 520, 0.2, '#e58fa8', '#fff1e0'],
  [300, 500, 0.24, '#8f9be0', '#fff1e0'],
  [1700, 330, 0.3, '#f0b062', '#fff1e0'],
  [880, 250, 0.36, '#6fb9c0', '#fff6ea'],
  [1180, 330, 0.62, '#6465c9', '#ffd9c2'],
  [520, 340, 1, '#ee5f6b', '#fff3df'],
];

/** Paints a balloon of 200 by 300 units, at two pixels per unit. */
function paintBalloon(stripe: string, cloth: string): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: 400, height: 600 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(2, 0, 0, 2, 200, 8);
  const createEnvelopePath = (widthRatio: number): Path2D => {
    const [wide, neck] = [widthRatio * 96, widthRatio * 20];
    const getSidePath = (sign: number): string =>
      `M0 0C${sign * wide * 0.6} 0 ${sign * wide} 40 ${sign * wide} 92C${sign * wide} 150 ${sign * neck * 2.2} 186 ${sign * neck} 222H0Z`;
    return new Path2D(getSidePath(1) + getSidePath(-1));
  };
  const fill = (style: string | CanvasGradient, path: Path2D): void => {
    context.fillStyle = style;
    context.fill(path);
  };
  for (const [index, widthRatio] of [1, 0.82, 0.54, 0.19].entries())
    fill(index % 2 ? cloth : stripe, createEnvelopePath(widthRatio));
  const shade = context.createLinearGradient(-96, 0, 96, 0);
  shade.addColorStop(0, '#3b2a7040');
  shade.addColorStop(0.6, '#3b2a7000');
  shade.addColorStop(1, '#ffe7b055');
  fill(shade, createEnvelopePath(1));
  fill('#5a4470', new Path2D('M-20 221h40l-4 9h-32z'));
  context.strokeStyle = '#5a4470';
  context.stroke(new Path2D('M-15 230l4 24M15 230l-4 24M-5 230l1 24M5 230l-1 24'));
  fill('#8a5a48', new Path2D('M-14 253h28l-2 17q0 3-3 3h-18q-3 0-3-3z'));
  return canvas;
}

function scaleToCover({ world }: State, { app }: SceneEnv): void {
  const { width, height } = app.screen;
  world.scale.set(Math.max(width / WIDTH, height / HEIGHT));
  world.position.set(width / 2, height / 2);
}

__odd.scenes['balloon-morning'] = {
  async setup(env) {
    const { PIXI, app } = env;
    const world = app.stage.addChild(new PIXI.Container({ pivot: { x: WIDTH / 2, y: HEIGHT / 2 } }));
    world.addChild(
      new PIXI.Sprite(await PIXI.Assets.load(odd.sceneMap['balloon-morning']?.wallpaperUrl ?? '')),
    );
    const balloons = BALLOONS.map(([x, y, nearness, stripe, cloth]) => {
      const source = new PIXI.CanvasSource({
        resource: paintBalloon(stripe, cloth),
        autoGenerateMipmaps: true,
      });
      const texture = new PIXI.Texture({ source });
      const shape = new PIXI.Sprite({ texture, anchor: 0.5, scale: nearness / 2, alpha: 0.7 + nearness });
      return { shape: world.addChild(shape), x, y, nearness };
    });
    const state = { world, balloons, time: 0, burn: 0, lift: 0 };
    scaleToCover(state, env);
    return state;
  },

  onResize: scaleToCover,

  tick(state, { dt, parallax }) {
    state.time += dt / 60;
    state.burn *= 0.985 ** dt;
    state.lift += (state.burn - state.lift) * 0.02 * dt;
    const loopWidth = WIDTH + 2 * OFFSCREEN_MARGIN;
    for (const { shape, x, y, nearness } of state.balloons) {
      const sway = state.time * 0.3 + x;
      shape.x =
        ((x + OFFSCREEN_MARGIN + state.time * 9 * nearness) % loopWidth) -
        OFFSCREEN_MARGIN -
        parallax.x * 36 * nearness;
      shape.y = y + (Math.sin(sway) * 14 - state.lift * 160 - parallax.y * 18) * nearness;
      shape.rotation = Math.cos(sway * 1.7) * 0.018;
    }
  },

  onRipple(_point, state) {
    state.burn = 1;
  },
};
