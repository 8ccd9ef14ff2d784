import type { LiveSample } from '../live-sample.ts';

const URL = 'https://transit.example.org/stops/market-square';
const DEPARTURES = [
  ['4', '#ffd43b', 'Harbour', 2],
  ['12', '#6ee7b7', 'University', 5],
  ['7', '#93c5fd', 'Old Town', 8],
  ['4', '#ffd43b', 'Harbour', 12],
  ['21', '#fda4af', 'Airport', 16],
  ['12', '#6ee7b7', 'University', 20],
];

const PAGE = `<!doctype html><html lang="en"><title>Market Square</title>
<style>
  body { margin: 0; padding: 16px 18px; overflow: hidden; background: #12284b; color: #fff; font: 15px system-ui }
  h1 { margin: 0 0 10px; font-size: 20px; white-space: nowrap }
  p { display: flex; align-items: center; gap: 10px; margin: 0; padding: 10px 0; border-top: 1px solid #fff2 }
  b { flex: none; width: 32px; padding: 3px 0; border-radius: 6px; color: #12284b; text-align: center }
  time { margin-left: auto; font-weight: 600; white-space: nowrap }
  @media (width < 220px) { h1 { font-size: 16px } span { display: none } p { padding: 4px 0 } p:nth-of-type(n + 4) { display: none } body { padding-block: 12px } }
</style>
<h1>Market Square</h1>
${DEPARTURES.map(([line, color, to, minutes]) => `<p><b style="background: ${color}">${line}</b><span>${to}</span><time>${minutes} min</time>`).join('')}`;

export default {
  settings: { url: URL },
  replies: { [URL]: {} },
  pages: { [URL]: PAGE },
} satisfies LiveSample;
