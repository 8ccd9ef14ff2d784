import type { Scene, SceneEnv } from 'deskshop';

type Container = InstanceType<SceneEnv['PIXI']['Container']>;
type Bounds = [x: number, y: number, width: number, height: number];

/** A sprite that fades in and out at or near a fixed position. */
interface Light {
  sprite: Container;
  x: number;
  y: number;
  phase: number;
  speed: number;
}

interface State {
  world: Container;
  stars: Light[];
  glints: Light[];
  fireflies: Light[];
  ring: Container;
  /** Runs from 0 at a click to 1 when the ring has faded out. */
  ringAge: number;
  time: number;
}

declare const __odd: { scenes: Record<string, Scene<State>> };
declare const odd: { sceneMap: Record<string, { wallpaperUrl: string }> };

/** All positions are in pixels of the wallpaper image. */
const WIDTH = 1920;
const HEIGHT = 1080;
const SHORE_Y = 700;
const MOON_X = 700;

/** Sprites that share a texture are drawn in one batch, and need no rebuilding as they move. */
function createGlowTexture({ PIXI }: SceneEnv): InstanceType<SceneEnv['PIXI']['Texture']> {
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const gradient = context.createRadialGradient(32, 32, 0, 32, 32, 32);
  gradient.addColorStop(0.12, '#fff');
  gradient.addColorStop(0.26, '#fff5');
  gradient.addColorStop(1, '#fff0');
  context.fillStyle = gradient;
  context.fillRect(0, 0, 64, 64);
  return PIXI.Texture.from(canvas);
}

function scaleToCover({ world }: State, { app }: SceneEnv): void {
  const { width, height } = app.screen;
  world.scale.set(Math.max(width / WIDTH, height / HEIGHT));
  world.position.set(width / 2, height / 2);
}

__odd.scenes['firefly-lake'] = {
  async setup(env) {
    const { PIXI, app, helpers } = env;
    const { rand, tau } = helpers;
    const world = app.stage.addChild(new PIXI.Container({ pivot: { x: WIDTH / 2, y: HEIGHT / 2 } }));
    world.addChild(new PIXI.Sprite(await PIXI.Assets.load(odd.sceneMap['firefly-lake']?.wallpaperUrl ?? '')));
    const texture = createGlowTexture(env);

    const createLights = (count: number, tint: number, pickBounds: () => Bounds): Light[] =>
      Array.from({ length: count }, () => {
        const [x, y, width, height] = pickBounds();
        const sprite = new PIXI.Sprite({ texture, tint, x, y, width, height, anchor: 0.5, blendMode: 'add' });
        return { sprite: world.addChild(sprite), x, y, phase: rand(0, tau), speed: rand(0.6, 1.4) };
      });
    const createSquare = (x: number, y: number, size: number): Bounds => [x, y, size, size];

    const state = {
      world,
      stars: createLights(36, 0xdfe6ff, () => createSquare(rand(0, WIDTH), rand(0, 330), rand(9, 18))),
      glints: createLights(30, 0xffe9c4, () => {
        const depth = rand(30, 330);
        return [MOON_X + rand(-1, 1) * (16 + depth * 0.22), SHORE_Y + depth, rand(90, 220), rand(6, 11)];
      }),
      fireflies: createLights(56, 0xe4ff7a, () =>
        createSquare(rand(0, WIDTH), rand(640, HEIGHT), rand(18, 46)),
      ),
      ring: world.addChild(new PIXI.Graphics().ellipse(0, 0, 260, 50).stroke({ color: 0xffe9c4, width: 2 })),
      ringAge: 1,
      time: 0,
    };
    scaleToCover(state, env);
    return state;
  },

  onResize: scaleToCover,

  tick(state, { dt, parallax }) {
    state.time += dt / 60;
    state.ringAge = Math.min(state.ringAge + dt / 140, 1);
    const { time, ring, ringAge } = state;
    for (const { sprite, phase, speed } of state.stars) {
      sprite.alpha = 0.5 + 0.5 * Math.sin(time * speed + phase);
    }
    for (const { sprite, x, phase, speed } of state.glints) {
      sprite.x = x + Math.sin(time * speed * 0.5 + phase) * 14;
      sprite.alpha = 0.25 + 0.25 * Math.sin(time * speed * 1.3 + phase * 3);
    }
    for (const { sprite, x, y, phase, speed } of state.fireflies) {
      const age = time * speed + phase * 10;
      sprite.x = x + Math.sin(age * 0.21) * 70 + Math.sin(age * 0.73) * 16 - parallax.x * sprite.width;
      sprite.y = y + Math.cos(age * 0.29) * 36 + Math.sin(age * 0.9) * 9 - parallax.y * sprite.width * 0.5;
      sprite.alpha = Math.max(0.35 + 0.65 * Math.sin(age), 1 - ringAge * 2, 0);
    }
    ring.scale.set(Math.sqrt(ringAge));
    ring.alpha = (1 - ringAge) * 0.6;
  },

  onRipple(point, state) {
    const { x, y } = state.world.toLocal(point);
    state.ring.position.set(x, Math.max(y, SHORE_Y + 70));
    state.ringAge = 0;
  },
};
