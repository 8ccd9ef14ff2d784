const LONE_EMOJI =
  /^(?:\p{Regional_Indicator}{2}|[#*0-9]\uFE0F?\u20E3|\p{Extended_Pictographic}(?:\p{Emoji_Modifier}|\uFE0F|[\u{E0020}-\u{E007F}]|\u200D\p{Extended_Pictographic})*)$/u;

/** Returns whether a text is exactly one emoji, which may be a sequence such as a flag. */
export function isEmoji(text: string): boolean {
  return text.length <= 32 && LONE_EMOJI.test(text);
}
