import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { clamp } from '../../../../common/math.ts';
import { getPaletteColor } from '../../../../ui/chart.tsx';
import { useAction } from '../context.ts';
import { type Props, toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption } from './content.tsx';

/** More would freeze the window while they are laid out. */
const MAX_NODES = 500;
const SPACING = 90;

interface Point {
  props: Props;
  x: number;
  y: number;
}

interface Edge {
  source: Point;
  target: Point;
  label: string;
}

function placeOnRing(points: Point[], minRadius: number): number {
  const radius = Math.max(minRadius, points.length > 1 ? (points.length * SPACING) / (2 * Math.PI) : 0);
  for (const [position, point] of points.entries()) {
    point.x = radius * Math.sin((2 * Math.PI * position) / points.length);
    point.y = -radius * Math.cos((2 * Math.PI * position) / points.length);
  }
  return radius;
}

function placeInRows(rows: Point[][]): void {
  for (const [row, points] of rows.entries())
    for (const [column, point] of points.entries())
      Object.assign(point, { x: (column - points.length / 2) * SPACING * 1.2, y: row * SPACING });
}

/** Groups the points by their distance from one that no edge leads to. */
function findLevels(points: Point[], edges: Edge[]): Point[][] {
  const remaining = new Set(points);
  const levels: Point[][] = [];
  let level = points.filter((point) => !edges.some(({ target }) => target === point));
  while (remaining.size > 0) {
    if (level.length === 0) level = [...remaining].slice(0, 1);
    levels.push(level);
    for (const point of level) remaining.delete(point);
    const reached = edges.filter(({ source, target }) => level.includes(source) && remaining.has(target));
    level = [...new Set(reached.map(({ target }) => target))];
  }
  return levels;
}

function layOut(props: Props): { points: Point[]; edges: Edge[] } {
  // The simulation gives a starting place to each point that has none.
  const points = toRecords(props.nodes)
    .slice(0, MAX_NODES)
    .map((each) => ({ props: each, x: Number.NaN, y: Number.NaN }));
  const byId = new Map(points.map((point) => [toText(point.props.id), point]));
  const edges = toRecords(props.edges).flatMap((edge) => {
    const [source, target] = [byId.get(toText(edge.source)), byId.get(toText(edge.target))];
    return source && target ? { source, target, label: toText(edge.label) } : [];
  });
  if (props.layout === 'circle') placeOnRing(points, 0);
  else if (props.layout === 'breadthfirst') placeInRows(findLevels(points, edges));
  else if (props.layout === 'grid') {
    const width = Math.ceil(Math.sqrt(points.length));
    placeInRows(Array.from({ length: width }, (_, row) => points.slice(row * width, (row + 1) * width)));
  } else if (props.layout === 'concentric') {
    const degrees = points.map(
      (point) => edges.filter(({ source, target }) => source === point || target === point).length,
    );
    let radius = -SPACING;
    for (const degree of [...new Set(degrees)].sort((a, b) => b - a))
      radius = placeOnRing(
        points.filter((_, position) => degrees[position] === degree),
        radius + SPACING,
      );
  } else {
    forceSimulation(points)
      .force('link', forceLink(edges).distance(SPACING))
      .force('charge', forceManyBody().strength(-300))
      .force('collide', forceCollide(30))
      .force('x', forceX())
      .force('y', forceY())
      .stop()
      .tick(150);
  }
  return { points, edges };
}

function getViewBox(points: Point[]): number[] {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - 60, Math.min(...ys) - 40];
  return [left, top, Math.max(...xs) + 60 - left, Math.max(...ys) + 55 - top];
}

export function Graph({ props }: UiNode): JSX.Element {
  const { run } = useAction();
  const { points, edges } = useMemo(() => layOut(props), [JSON.stringify(props)]);
  if (points.length === 0) return <p class="ds-imp-empty">There is nothing to draw.</p>;
  const getGroup = (point: Point): string => toText(point.props[toText(props.color_by ?? 'type')]);
  const groups = [...new Set(points.map(getGroup))];
  const [minSize, maxSize] = [toNumber(props.min_node_size, 10), toNumber(props.max_node_size, 50)];
  const viewBox = getViewBox(points);
  const total = toRecords(props.nodes).length;
  return (
    <figure class="ds-imp-card ds-imp-graph">
      <svg
        viewBox={viewBox.join(' ')}
        aria-label="Graph"
        style={{ height: `${Math.min(toNumber(props.height, 600), (viewBox[3] ?? 0) * 1.15)}px` }}
      >
        {edges.map(({ source, target, label }, position) => (
          <g key={position}>
            <line x1={source.x} y1={source.y} x2={target.x} y2={target.y} />
            {props.edge_label_visible && (
              <text x={(source.x + target.x) / 2} y={(source.y + target.y) / 2}>
                {label}
              </text>
            )}
          </g>
        ))}
        {points.map((point) => {
          const { id = null, label, size } = point.props;
          const radius = clamp(toNumber(size, 20), minSize, maxSize) / 2;
          const open = () => run(props.on_node_click, { params: { node_id: id } });
          const control = props.on_node_click && {
            role: 'button' as const,
            tabindex: 0,
            onClick: open,
            onKeyDown: (event: KeyboardEvent) => event.key === 'Enter' && open(),
          };
          return (
            <g key={toText(id)} transform={`translate(${point.x} ${point.y})`} {...(control || {})}>
              <circle r={Math.max(radius, 1)} fill={getPaletteColor(groups.indexOf(getGroup(point)))} />
              <text y={radius + 14}>{toText(label ?? id)}</text>
            </g>
          );
        })}
      </svg>
      {total > MAX_NODES && <Caption value={`The first ${MAX_NODES} of ${total} nodes are shown.`} />}
    </figure>
  );
}
