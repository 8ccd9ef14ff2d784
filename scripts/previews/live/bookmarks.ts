import type { LiveSample } from '../live-sample.ts';

const toIcon = (shapes: string) =>
  `data:image/svg+xml;base64,${btoa(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">${shapes}</svg>`)}`;

/** Recipes has no icon, and so shows its letter. */
export default {
  icons: {
    'https://mail.example.org': toIcon(
      '<path fill="#2f7cf6" d="M0 0h32v32H0z"/><rect x="6" y="9" width="20" height="14" rx="2" fill="#fff"/><path d="m7 10 9 7 9-7" fill="none" stroke="#2f7cf6" stroke-width="1.5"/>',
    ),
    'https://news.example.org': toIcon(
      '<path fill="#e5484d" d="M2 3h13v13H2z"/><path d="M19 5h11M19 14h11M2 22h28M2 29h20" stroke="#26262c" stroke-width="3.5"/>',
    ),
    'https://photos.example.org': toIcon(
      '<path fill="#ffd9a0" d="M0 0h32v32H0z"/><circle cx="22" cy="10" r="4" fill="#f76b15"/><path fill="#8e4ec6" d="M0 26 11 13l9 11 5-5 7 7v6H0z"/>',
    ),
    'https://library.example.org': toIcon(
      '<path fill="#fff" d="M15 8C11 5 6 5 1 6v20c5-1 10-1 14 2zm2 0c4-3 9-3 14-2v20c-5-1-10-1-14 2z"/>',
    ),
    'https://maps.example.org': toIcon(
      '<path fill="#12a594" fill-rule="evenodd" d="M16 1A11 11 0 0 0 5 12c0 8 11 19 11 19s11-11 11-19A11 11 0 0 0 16 1m0 7a4 4 0 1 1 0 8 4 4 0 0 1 0-8"/>',
    ),
  },
} satisfies LiveSample;
