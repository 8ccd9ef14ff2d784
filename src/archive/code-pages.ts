import { baseName, normalizePath } from '../bundle/paths.ts';
import { decodeAs } from '../common/text.ts';

/** The upper halves of the DOS code pages that `TextDecoder` lacks. */
const DOS_PAGES: Record<string, string> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
  cp852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0',
};

/** The zip format's default. Every byte maps to a different character, so no two names can merge. */
export const DEFAULT_CODE_PAGE = 'cp437';

/** Short names in a code page are often valid UTF-8 by chance, so UTF-8 is only the first candidate. */
const CANDIDATES = [
  'utf-8',
  ...Object.keys(DOS_PAGES),
  ...['shift_jis', 'gbk', 'big5', 'euc-kr', 'ibm866', 'windows-1252', 'windows-1251', 'windows-874'],
];

export function decodeName(bytes: Uint8Array, codePage: string): string | undefined {
  const upperHalf = DOS_PAGES[codePage];
  if (!upperHalf) return decodeAs(bytes, codePage);
  return Array.from(bytes, (byte) => upperHalf[byte - 128] ?? String.fromCharCode(byte)).join('');
}

/**
 * A zip does not say which code page its names are in, but a bundle's code and styles refer to its files.
 * Returns the code page under which `texts` mention the most of them.
 */
export function detectCodePage(names: Uint8Array[], texts: string[]): string | undefined {
  const allText = texts.join('\n').normalize('NFC');
  const isMentioned = (name: string): boolean =>
    /\P{ASCII}/u.test(name) && (allText.includes(name) || allText.includes(encodeURI(name)));
  const scored = CANDIDATES.map((codePage) => {
    const decoded = names.map((name) => decodeName(name, codePage));
    if (decoded.includes(undefined)) return { codePage, score: 0 };
    const parts = (decoded as string[]).slice(0, 20).flatMap((name) => {
      const path = normalizePath(name);
      return [baseName(path), `${path.split('/').at(-2) ?? ''}/`];
    });
    return { codePage, score: [...new Set(parts)].filter(isMentioned).length };
  });
  const [best] = scored.sort((a, b) => b.score - a.score);
  return best?.score ? best.codePage : undefined;
}
