/**
 * The shapes in this file are centred on the origin. A shape with no `color` uses the context's current
 * colour.
 */
export type Context2D = CanvasRenderingContext2D;

interface Style {
  color?: string;
  alpha?: number;
  /** Strokes the shape with a line this wide, instead of filling it. */
  line?: number;
  x?: number;
  y?: number;
  dash?: number[];
}

function draw(
  context: Context2D,
  { color, alpha = 1, line, x = 0, y = 0, dash = [] }: Style,
  trace: () => void,
): void {
  context.save();
  context.translate(x, y);
  context.globalAlpha *= alpha;
  if (color) Object.assign(context, { fillStyle: color, strokeStyle: color });
  context.beginPath();
  trace();
  if (line) {
    Object.assign(context, { lineWidth: line, lineCap: 'round', lineJoin: 'round' });
    context.setLineDash(dash);
    context.stroke();
  } else {
    context.fill();
  }
  context.restore();
}

export function drawCircle(context: Context2D, radius: number, style: Style = {}): void {
  draw(context, style, () => context.arc(0, 0, radius, 0, Math.PI * 2));
}

export function drawBox(context: Context2D, width: number, height: number, style: Style = {}): void {
  draw(context, style, () => context.rect(-width / 2, -height / 2, width, height));
}

/** Draws lines, given as SVG path data with only `M` and `L` commands. */
export function drawLines(context: Context2D, path: string, style: Style = {}): void {
  draw(context, { line: 1.5, ...style }, () => {
    for (const [, command, x, y] of path.matchAll(/([ML])(-?[\d.]+) (-?[\d.]+)/g)) {
      if (command === 'M') context.moveTo(Number(x), Number(y));
      else context.lineTo(Number(x), Number(y));
    }
  });
}

/** Draws a soft light. Stacked discs emulate a gradient, which would require parsing the colour. */
export function drawGlow(context: Context2D, radius: number, style: Style = {}): void {
  const discs = 10;
  for (let n = 1; n <= discs; n++) {
    drawCircle(context, (radius * n) / discs, { ...style, alpha: (style.alpha ?? 1) / discs });
  }
}

/** Draws a round shape with three lobes. */
export function drawBlob(
  context: Context2D,
  radius: number,
  amplitude: number,
  phase: number,
  style: Style = {},
): void {
  draw(context, style, () => {
    for (let n = 0; n < 36; n++) {
      const angle = (n / 36) * Math.PI * 2;
      const distance = radius + Math.sin(angle * 3 + phase) * amplitude;
      context.lineTo(Math.cos(angle) * distance, Math.sin(angle) * distance);
    }
    context.closePath();
  });
}
