type Sky = 'clear' | 'partly' | 'cloud' | 'fog' | 'rain' | 'snow' | 'storm';

/** The WMO's weather codes, as Open-Meteo uses them. */
const CONDITIONS: [codes: number[], name: string, sky: Sky][] = [
  [[0], 'Clear', 'clear'],
  [[1], 'Mostly clear', 'clear'],
  [[2], 'Partly cloudy', 'partly'],
  [[3], 'Overcast', 'cloud'],
  [[45, 48], 'Fog', 'fog'],
  [[51, 53, 55], 'Drizzle', 'rain'],
  [[56, 57], 'Freezing drizzle', 'rain'],
  [[61, 63], 'Rain', 'rain'],
  [[65], 'Heavy rain', 'rain'],
  [[66, 67], 'Freezing rain', 'rain'],
  [[71, 73, 77], 'Snow', 'snow'],
  [[75], 'Heavy snow', 'snow'],
  [[80, 81, 82], 'Showers', 'rain'],
  [[85, 86], 'Snow showers', 'snow'],
  [[95], 'Thunderstorm', 'storm'],
  [[96, 99], 'Thunder and hail', 'storm'],
];

export function getCondition(code: number): { name: string; sky: Sky } {
  const [, name = 'Unknown', sky = 'cloud'] = CONDITIONS.find(([codes]) => codes.includes(code)) ?? [];
  return { name, sky };
}

const SUN =
  '<circle cx="12" cy="12" r="5" fill="#ffd43b"/><path d="M12 2v2m0 16v2M2 12h2m16 0h2M5 5l1.4 1.4m11.2 11.2L19 19M5 19l1.4-1.4M17.6 6.4 19 5" stroke="#ffd43b"/>';
const MOON = '<path d="M20.5 14.5A9 9 0 1 1 9.5 3.5a8 8 0 0 0 11 11z" fill="#f3efd9"/>';
const renderCloud = (offsetY: number) =>
  `<path transform="translate(0 ${offsetY})" d="M6 15a4 4 0 0 1-.5-8A5.8 5.8 0 0 1 16.5 6.5 4.3 4.3 0 1 1 18 15z" fill="#fff"/>`;

export function renderIcon(code: number, isDay: boolean): string {
  const { name, sky } = getCondition(code);
  const light = isDay ? SUN : MOON;
  const shapes: Record<Sky, string> = {
    clear: light,
    partly: `<g transform="translate(8 0) scale(.7)">${light}</g><g transform="scale(.88)">${renderCloud(8)}</g>`,
    cloud: renderCloud(3),
    fog: `${renderCloud(0)}<path d="M4 18h16M7 21.5h10" stroke="#fffb"/>`,
    rain: `${renderCloud(0)}<path d="m8 18-1 3.5m5.5-3.5-1 3.5M17 18l-1 3.5" stroke="#8fdcff"/>`,
    snow: `${renderCloud(0)}<path d="M7 18.5h0m5 0h0m5 0h0M9.5 22h0m5 0h0" stroke="#fff" stroke-width="2.4"/>`,
    storm: `${renderCloud(0)}<path d="m13 11-5 7h3.5L10 24l6-8h-3.5z" fill="#ffd43b"/>`,
  };
  return `<svg viewBox="0 0 24 24" role="img" aria-label="${name}">${shapes[sky]}</svg>`;
}

export function usesFahrenheit(setting: unknown, language: string): boolean {
  if (setting === 'celsius' || setting === 'fahrenheit') return setting === 'fahrenheit';
  return ['US', 'PR', 'BS', 'BZ', 'KY', 'PW'].includes(new Intl.Locale(language).maximize().region ?? '');
}
