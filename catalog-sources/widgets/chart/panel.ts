import { formatValue, labelOf, type Point, rangeOf, type Series } from './series.ts';

const MARKUP = `
  <h2 dir="auto"></h2>
  <p class="reading"><b></b> <span class="unit"></span> <span class="when"></span></p>
  <button>×</button>
  <div class="plot"><div class="marks"></div><input type="range" min="0"></div>
  <p class="scale" aria-hidden="true"><span class="top"></span><span class="bottom"></span></p>
  <p class="axis" aria-hidden="true"><span class="first"></span><span class="last"></span></p>`;

/** One series on an axis of its own: minutes and counts would make nonsense of a shared one. */
export function drawPanel(
  { id, label, unit, points }: Series,
  asLine: boolean,
  remove: () => void,
): HTMLElement {
  const panel = document.createElement('div');
  panel.className = 'panel';
  panel.dataset.id = id;
  panel.innerHTML = MARKUP;
  const part = (selector: string) => panel.querySelector(selector) as HTMLInputElement;
  const [bottom, top] = rangeOf(points);
  const texts = {
    h2: label,
    '.unit': unit,
    '.top': formatValue(top),
    '.bottom': formatValue(bottom),
    '.first': points[0] ? labelOf(points[0]) : '',
    '.last': points.slice(1).slice(-1).map(labelOf).join(),
  };
  for (const [selector, text] of Object.entries(texts)) part(selector).textContent = text;
  part('button').setAttribute('aria-label', `Remove ${label}`);
  part('button').onclick = remove;

  // Halved first, so that the span of the largest numbers does not overflow.
  const height = (value: number) => ((value / 2 - bottom / 2) / (top / 2 - bottom / 2)) * 100;
  part('.marks').innerHTML = asLine ? lineMarkup(points, height) : barsMarkup(points, height);
  part('.marks').classList.toggle('line', asLine);

  // An unseen slider over the plot lets keys and screen readers step through the values.
  const slider = part('input');
  function select(index: number): void {
    const point = points[index];
    slider.value = String(index);
    part('b').textContent = point ? formatValue(point.y) : '–';
    part('.when').textContent = point ? labelOf(point) : '';
    slider.setAttribute('aria-valuetext', part('.reading').textContent);
    for (const [at, mark] of panel.querySelectorAll('i').entries())
      mark.classList.toggle('chosen', at === index);
  }
  const last = Math.max(points.length - 1, 0);
  slider.max = String(last);
  slider.setAttribute('aria-label', label);
  slider.oninput = () => select(Number(slider.value));
  part('.plot').onpointermove = ({ offsetX }) =>
    select(Math.min(last, Math.max(0, Math.floor((offsetX / part('.plot').clientWidth) * points.length))));
  part('.plot').onpointerleave = ({ pointerType }) => {
    if (pointerType === 'mouse') select(last);
  };
  select(last);
  return panel;
}

function barsMarkup(points: Point[], height: (value: number) => number): string {
  return points
    .map(({ y }) => `<i style="--from: ${height(Math.min(y, 0))}%; --to: ${height(Math.max(y, 0))}%"></i>`)
    .join('');
}

function lineMarkup(points: Point[], height: (value: number) => number): string {
  const path = points.map(({ y }, index) => `${index + 0.5},${100 - height(y)}`).join(' ');
  const zero = 100 - height(0);
  return `
    <svg viewBox="0 0 ${points.length} 100" preserveAspectRatio="none" aria-hidden="true">
      <polygon points="0.5,${zero} ${path} ${points.length - 0.5},${zero}"/><polyline points="${path}"/>
    </svg>
    ${points.map(({ y }) => `<i style="--to: ${height(y)}%"></i>`).join('')}`;
}
