/** Shapes about the origin. One with no `color` keeps the pen's. */
export type Pen = CanvasRenderingContext2D;

interface Style {
  color?: string;
  alpha?: number;
  /** Strokes the shape with a line this wide, instead of filling it. */
  line?: number;
  x?: number;
  y?: number;
  dash?: number[];
}

function draw(pen: Pen, { color, alpha = 1, line, x = 0, y = 0, dash = [] }: Style, trace: () => void): void {
  pen.save();
  pen.translate(x, y);
  pen.globalAlpha *= alpha;
  if (color) Object.assign(pen, { fillStyle: color, strokeStyle: color });
  pen.beginPath();
  trace();
  if (line) {
    Object.assign(pen, { lineWidth: line, lineCap: 'round', lineJoin: 'round' });
    pen.setLineDash(dash);
    pen.stroke();
  } else pen.fill();
  pen.restore();
}

export function circle(pen: Pen, radius: number, style: Style = {}): void {
  draw(pen, style, () => pen.arc(0, 0, radius, 0, Math.PI * 2));
}

export function box(pen: Pen, width: number, height: number, style: Style = {}): void {
  draw(pen, style, () => pen.rect(-width / 2, -height / 2, width, height));
}

/** Lines, written as SVG path data with only `M` and `L`. */
export function strokes(pen: Pen, path: string, style: Style = {}): void {
  draw(pen, { line: 1.5, ...style }, () => {
    for (const [, verb, x, y] of path.matchAll(/([ML])(-?[\d.]+) (-?[\d.]+)/g)) {
      pen[verb === 'M' ? 'moveTo' : 'lineTo'](Number(x), Number(y));
    }
  });
}

/** A soft light. Stacked discs stand in for a gradient, which would need the colour's channels. */
export function glow(pen: Pen, radius: number, style: Style = {}): void {
  const discs = 10;
  for (let n = 1; n <= discs; n++)
    circle(pen, (radius * n) / discs, { ...style, alpha: (style.alpha ?? 1) / discs });
}

/** A round shape whose edge swells in three lobes. */
export function blob(pen: Pen, radius: number, swell: number, turn: number, style: Style = {}): void {
  draw(pen, style, () => {
    for (let n = 0; n < 36; n++) {
      const angle = (n / 36) * Math.PI * 2;
      const reach = radius + Math.sin(angle * 3 + turn) * swell;
      pen.lineTo(Math.cos(angle) * reach, Math.sin(angle) * reach);
    }
    pen.closePath();
  });
}
